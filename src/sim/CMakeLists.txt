# ptlink::sim: simulated devices, and serving them.
ptlink_add_library(sim
  conductor.cpp
  device.cpp
  display.cpp
  gateway.cpp
  line.cpp
  saboteur.cpp
  server.cpp
  tables.cpp
  tcp_endpoint.cpp
  terminal.cpp
  terminal_clock.cpp
  terminal_impl.cpp
  pty_endpoint_$<IF:$<PLATFORM_ID:Windows>,windows,posix>.cpp)
target_link_libraries(ptlink_sim PUBLIC ptlink::protocol PRIVATE ptlink::asio)
