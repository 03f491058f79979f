ptlink_add_test(client
  SOURCES blocking_client_test.cpp client_test.cpp gateway_test.cpp
  LIBRARIES ptlink::ptlink ptlink::sim)
if(NOT WIN32)
  target_sources(client_test PRIVATE pty_test.cpp)
endif()
