ptlink_add_test(k7
  SOURCES client_test.cpp codec_test.cpp manual_test.cpp model.cpp session_test.cpp
    simulation_test.cpp
  LIBRARIES ptlink::k7_sim reliability_models)
if(PTLINK_BUILD_EXAMPLES AND NOT WIN32)
  target_sources(k7_test PRIVATE example_test.cpp)
  add_dependencies(k7_test k7_poll)
  target_compile_definitions(k7_test PRIVATE PTLINK_K7_EXAMPLE="$<TARGET_FILE:k7_poll>")
endif()

ptlink_add_fuzzer(k7 SOURCES k7_fuzzer.cpp LIBRARIES ptlink::k7_sim)
