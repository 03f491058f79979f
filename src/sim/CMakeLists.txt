# ptlink::sim: simulated devices, and serving them.
ptlink_add_library(sim
  device.cpp)
target_link_libraries(ptlink_sim PUBLIC ptlink::protocol PRIVATE ptlink::asio)
