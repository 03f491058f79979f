ptlink_add_test(link
  SOURCES
    io/port_test.cpp
    io/tcp_test.cpp
    session/timeout_guard_test.cpp
    sim/line_test.cpp
    sim/server_test.cpp
  LIBRARIES ptlink::ptlink ptlink::sim)
ptlink_add_test(client
  SOURCES client/blocking_client_test.cpp client/client_test.cpp client/gateway_test.cpp
  LIBRARIES ptlink::ptlink ptlink::sim)

if(NOT WIN32)
  target_sources(link_test PRIVATE sim/server_pty_test.cpp)
  target_sources(client_test PRIVATE client/pty_test.cpp)
endif()
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  target_sources(link_test PRIVATE
    io/linux_port_list_test.cpp io/linux_serial_test.cpp io/linux_socket_test.cpp)
endif()
