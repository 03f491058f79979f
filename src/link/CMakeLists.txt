target_sources(ptlink_protocol PRIVATE
  session/gateway_filter.cpp
  session/host_line.cpp
  session/reconnection.cpp
  session/timeout_guard.cpp)
if(PTLINK_PROTOCOL_ONLY)
  return()
endif()

target_sources(ptlink_ptlink PRIVATE
  client/connection.cpp
  client/connection_port.cpp
  client/driver.cpp
  io/port.cpp
  io/port_list.cpp
  io/tcp_address.cpp
  io/tcp_connector.cpp)
target_sources(ptlink_sim PRIVATE
  sim/byte_queue.cpp
  sim/device.cpp
  sim/gateway.cpp
  sim/line.cpp
  sim/fault_injector.cpp
  sim/faults.cpp
  sim/server.cpp
  sim/tcp_endpoint.cpp)

if(WIN32)
  target_sources(ptlink_ptlink PRIVATE
    io/windows/errors.cpp
    io/windows/port_list.cpp
    io/windows/serial.cpp
    io/windows/socket.cpp)
  target_sources(ptlink_sim PRIVATE sim/pty_endpoint_windows.cpp)
else()
  target_sources(ptlink_ptlink PRIVATE
    io/posix/line_settings.cpp
    io/posix/port_list.cpp
    io/posix/serial.cpp
    io/posix/socket.cpp)
  target_sources(ptlink_sim PRIVATE sim/pty_endpoint_posix.cpp)
endif()
