target_sources(ptlink_ptlink PRIVATE
  change.cpp
  core/buttons.cpp
  core/change_queue.cpp
  core/core.cpp
  core/evidence.cpp
  core/faults.cpp
  core/framer.cpp
  core/link_monitor.cpp
  core/listener.cpp
  core/memory_check.cpp
  core/poll.cpp
  core/scheduler.cpp
  core/store.cpp
  core/timing.cpp
  core/wiring.cpp
  option_names.cpp
  run/basic_hmi.cpp
  run/hmi_session.cpp
  tags/checks.cpp
  tags/coding.cpp
  tags/memory.cpp
  tags/tag_file.cpp
  tags/tag_table.cpp
  tags/transliterate.cpp
  tags/types.cpp)
target_sources(ptlink_sim PRIVATE sim/simulated_tags.cpp)
target_sources(ptlink_async PRIVATE run/async.cpp)
target_sources(ptlink_blocking PRIVATE run/threaded.cpp)
