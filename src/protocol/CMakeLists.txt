target_sources(ptlink_protocol PRIVATE
  checks.cpp
  decode_message.cpp
  decode_request.cpp
  encode_message.cpp
  encode_request.cpp
  error.cpp
  field_reader.cpp
  frame.cpp
  frame_writer.cpp
  messages.cpp
  model.cpp
  numeral.cpp
  reply_size.cpp
  serial_settings.cpp
  text.cpp)
