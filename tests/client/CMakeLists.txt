ptlink_add_test(client
  SOURCES blocking_client_test.cpp client_test.cpp gateway_test.cpp
  LIBRARIES ptlink::ptlink ptlink::sim)
if(NOT WIN32)
  target_sources(client_test PRIVATE pty_test.cpp)
endif()

if(PTLINK_BUILD_EXAMPLES AND NOT WIN32)
  target_sources(client_test PRIVATE examples_test.cpp)
  add_dependencies(client_test read_write counter codec_only)
  target_compile_definitions(client_test PRIVATE PTLINK_EXAMPLES_DIR="$<TARGET_FILE_DIR:counter>")
endif()
