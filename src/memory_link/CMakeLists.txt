target_sources(ptlink_protocol PRIVATE
  codec/checks.cpp
  codec/decode_message.cpp
  codec/decode_request.cpp
  codec/encode_message.cpp
  codec/encode_request.cpp
  codec/field_reader.cpp
  codec/frame_writer.cpp
  codec/messages.cpp
  codec/model.cpp
  codec/numeral.cpp
  codec/printing.cpp
  codec/reply_size.cpp
  session/attempt.cpp
  session/describe.cpp
  session/diagnosis.cpp
  session/fence.cpp
  session/job.cpp
  session/memory_link_session.cpp
  session/open_requests.cpp
  session/plan.cpp
  session/receiving.cpp
  session/repeat_tracker.cpp
  session/sending.cpp
  session/settling.cpp
  session/verify.cpp)
if(PTLINK_PROTOCOL_ONLY)
  return()
endif()

target_sources(ptlink_async PRIVATE client.cpp)
target_sources(ptlink_blocking PRIVATE blocking_client.cpp)
target_sources(ptlink_sim PRIVATE
  sim/display.cpp
  sim/ns_display.cpp
  sim/nt_display.cpp
  sim/tables.cpp
  sim/terminal.cpp
  sim/terminal_clock.cpp
  sim/terminal_impl.cpp
  sim/terminal_timing.cpp)
