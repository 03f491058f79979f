target_sources(ptlink_protocol PRIVATE
  cells.cpp
  clock.cpp
  interpret.cpp
  layout.cpp
  mirror.cpp
  panel.cpp
  planner.cpp
  printing.cpp)
