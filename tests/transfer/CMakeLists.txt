ptlink_add_test(transfer
  SOURCES
    client_test.cpp
    codec/backup_test.cpp
    codec/codec_test.cpp
    session/bad_line_test.cpp
    session/session_test.cpp
    session/slow_terminal_test.cpp
    sim/terminal_test.cpp
  LIBRARIES ptlink::ptlink ptlink::sim)

ptlink_add_fuzzer(transfer SOURCES transfer_fuzzer.cpp LIBRARIES ptlink::ptlink ptlink::sim)
