ptlink_add_test(session
  SOURCES event_test.cpp gateway_test.cpp terminal_test.cpp timeout_guard_test.cpp read_test.cpp write_test.cpp
  LIBRARIES ptlink::protocol)
