target_sources(ptlink_protocol PRIVATE
  choices.cpp
  csv.cpp
  error.cpp
  error_text.cpp
  frame.cpp
  numbers.cpp
  serial_settings.cpp
  sheet.cpp
  spreadsheet.cpp
  strings.cpp
  text.cpp
  text_file.cpp
  utf8.cpp)
if(NOT PTLINK_PROTOCOL_ONLY)
  target_sources(ptlink_ptlink PRIVATE file_bytes.cpp)  # The only one that does I/O.
endif()
