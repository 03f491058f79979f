target_sources(ptlink_cli PRIVATE
  k7.cpp
  monitor.cpp
  plc.cpp
  sim.cpp)
target_link_libraries(ptlink_cli PRIVATE ptlink::k7_sim)
