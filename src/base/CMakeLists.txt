target_sources(ptlink_protocol PRIVATE
  error.cpp
  frame.cpp
  serial_settings.cpp
  text.cpp)
