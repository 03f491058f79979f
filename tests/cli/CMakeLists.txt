ptlink_add_test(cli
  SOURCES
    command_line_test.cpp
    commands_test.cpp
    core_test.cpp
    diagnose_test.cpp
    dump_test.cpp
    k7/k7_test.cpp
    tool_fixture.cpp
    transfer/transfer_test.cpp
    watch_test.cpp
  LIBRARIES ptlink_cli)
if(NOT WIN32)
  target_sources(cli_test PRIVATE posix_test.cpp)
  target_compile_definitions(cli_test PRIVATE PTLINK_TOOL_PATH="$<TARGET_FILE:ptlink_tool>")
  add_dependencies(cli_test ptlink_tool)
endif()
