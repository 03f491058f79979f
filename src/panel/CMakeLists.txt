target_sources(ptlink_protocol PRIVATE
  clock.cpp
  interpret.cpp
  layout.cpp
  panel.cpp)
