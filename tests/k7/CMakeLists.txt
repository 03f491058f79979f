ptlink_add_test(k7
  SOURCES client_test.cpp codec_test.cpp manual_test.cpp model.cpp session_test.cpp
    simulation_test.cpp
  LIBRARIES ptlink::k7_sim reliability_models)

ptlink_add_fuzzer(k7 SOURCES k7_fuzzer.cpp LIBRARIES ptlink::k7_sim)
