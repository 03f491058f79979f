# ptlink::k7: the client for IMO K7 and LS MASTER-K PLCs.
ptlink_add_library(k7
  address.cpp
  client.cpp
  commands.cpp
  error.cpp
  exchange.cpp
  frame.cpp
  job.cpp
  reply_order.cpp
  session.cpp
  status.cpp
  turns.cpp)
target_link_libraries(ptlink_k7 PUBLIC ptlink::ptlink)

# ptlink::k7_sim: a simulated PLC.
ptlink_add_library(k7_sim
  sim/memory.cpp
  sim/plc.cpp
  sim/station.cpp)
target_link_libraries(ptlink_k7_sim PUBLIC ptlink::k7 ptlink::sim)
