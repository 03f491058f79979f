target_sources(ptlink_ptlink PRIVATE
  backup.cpp
  client.cpp
  codec.cpp
  comparing.cpp
  error.cpp
  evidence.cpp
  exchange.cpp
  inquiry.cpp
  items.cpp
  listener.cpp
  options.cpp
  reading.cpp
  session.cpp
  writing.cpp)

target_sources(ptlink_sim PRIVATE sim.cpp sim_memory.cpp)
target_link_libraries(ptlink_sim PUBLIC ptlink::ptlink)
