ptlink_add_test(transfer
  SOURCES backup_test.cpp bad_line_test.cpp client_test.cpp codec_test.cpp session_test.cpp
          sim_test.cpp slow_terminal_test.cpp
  LIBRARIES ptlink::ptlink ptlink::sim)

ptlink_add_fuzzer(transfer SOURCES transfer_fuzzer.cpp LIBRARIES ptlink::ptlink ptlink::sim)
