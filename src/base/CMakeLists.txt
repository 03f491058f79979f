target_sources(ptlink_protocol PRIVATE
  csv.cpp
  error.cpp
  frame.cpp
  numbers.cpp
  serial_settings.cpp
  strings.cpp
  text.cpp
  text_file.cpp
  utf8.cpp)
