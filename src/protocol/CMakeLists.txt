target_sources(ptlink_protocol PRIVATE
  error.cpp
  frame.cpp
  model.cpp
  serial_settings.cpp)
