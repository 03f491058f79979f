ptlink_add_test(k7
  SOURCES
    client_test.cpp
    codec/codec_test.cpp
    codec/manual_test.cpp
    session/model.cpp
    session/session_test.cpp
    session/simulation_test.cpp
  LIBRARIES ptlink::k7_sim reliability_models)

ptlink_add_fuzzer(k7 SOURCES k7_fuzzer.cpp LIBRARIES ptlink::k7_sim)
