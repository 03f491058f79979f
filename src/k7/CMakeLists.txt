# ptlink::k7: the client for IMO K7 and LS MASTER-K PLCs.
ptlink_add_library(k7
  codec/address.cpp
  codec/commands.cpp
  codec/error.cpp
  codec/planned_request.cpp
  codec/frame.cpp
  codec/status.cpp
  session/job.cpp
  session/reply_order.cpp
  session/session.cpp
  session/turns.cpp)
target_link_libraries(ptlink_k7 PUBLIC ptlink::ptlink)
ptlink_add_client_parts(ptlink_k7 ptlink_k7)
target_sources(ptlink_k7_async PRIVATE client.cpp)
target_sources(ptlink_k7_blocking PRIVATE blocking_client.cpp)

# ptlink::k7_sim: a simulated PLC.
ptlink_add_library(k7_sim
  sim/memory.cpp
  sim/plc.cpp
  sim/station.cpp)
target_link_libraries(ptlink_k7_sim PUBLIC ptlink::k7 ptlink::sim)
