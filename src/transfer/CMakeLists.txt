target_sources(ptlink_ptlink PRIVATE
  codec/backup.cpp
  codec/codec.cpp
  codec/error.cpp
  codec/items.cpp
  session/attempts.cpp
  session/comparing.cpp
  session/evidence.cpp
  session/exchange.cpp
  session/presence_check.cpp
  session/listener.cpp
  session/options.cpp
  session/reading.cpp
  session/session.cpp
  session/writing.cpp)
target_sources(ptlink_async PRIVATE client.cpp)
target_sources(ptlink_blocking PRIVATE blocking_client.cpp)
target_sources(ptlink_sim PRIVATE
  sim/memory.cpp
  sim/terminal.cpp)
