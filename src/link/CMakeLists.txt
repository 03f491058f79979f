target_sources(ptlink_protocol PRIVATE
  session/events.cpp
  session/gateway_filter.cpp
  session/host_line.cpp
  session/reconnection.cpp
  session/timeout_guard.cpp)
if(PTLINK_PROTOCOL_ONLY)
  return()
endif()

target_sources(ptlink_sim PRIVATE
  sim/byte_queue.cpp
  sim/device.cpp
  sim/gateway.cpp
  sim/line.cpp
  sim/fault_injector.cpp
  sim/faults.cpp
  sim/server.cpp
  sim/tcp_endpoint.cpp)

target_sources(ptlink_ptlink PRIVATE io/port_list.cpp io/tcp_address.cpp)

# These are compiled twice; see ptlink_add_client_parts.
set(on_asio
  client/connection.cpp
  client/connection_port.cpp
  io/port.cpp
  io/tcp_connector.cpp)

if(WIN32)
  list(APPEND on_asio io/windows/serial.cpp io/windows/socket.cpp)
  target_sources(ptlink_ptlink PRIVATE io/windows/errors.cpp io/windows/port_list.cpp)
  target_sources(ptlink_sim PRIVATE sim/pty_endpoint_windows.cpp)
else()
  list(APPEND on_asio io/posix/serial.cpp io/posix/socket.cpp)
  target_sources(ptlink_ptlink PRIVATE io/posix/line_settings.cpp io/posix/port_list.cpp)
  target_sources(ptlink_sim PRIVATE sim/pty_endpoint_posix.cpp)
endif()

target_sources(ptlink_async PRIVATE ${on_asio})
target_sources(ptlink_blocking PRIVATE ${on_asio} client/driver.cpp)
