target_sources(ptlink_ptlink PRIVATE
  change.cpp
  run/basic_hmi.cpp
  run/hmi_session.cpp
  option_names.cpp
  rules/buttons.cpp
  rules/change_queue.cpp
  rules/contact.cpp
  rules/failures.cpp
  rules/framer.cpp
  rules/healing.cpp
  rules/receiving.cpp
  rules/rules.cpp
  rules/sending.cpp
  rules/sweep.cpp
  rules/wiring.cpp
  rules/witnesses.cpp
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
