target_sources(ptlink_ptlink PRIVATE
  backup.cpp
  client.cpp
  codec.cpp
  evidence.cpp
  exchange.cpp
  inquiry.cpp
  items.cpp
  listener.cpp
  options.cpp
  reading.cpp
  refusal.cpp
  session.cpp
  writing.cpp)

target_sources(ptlink_sim PRIVATE sim.cpp)
target_link_libraries(ptlink_sim PUBLIC ptlink::ptlink)
