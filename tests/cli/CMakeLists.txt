add_library(ptlink_tool_fixture STATIC tool_fixture.cpp)
ptlink_configure(ptlink_tool_fixture)
target_include_directories(ptlink_tool_fixture PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(ptlink_tool_fixture PUBLIC ptlink_cli)

ptlink_add_test(cli
  SOURCES
    command_line_test.cpp
    commands_test.cpp
    core_test.cpp
    diagnose_test.cpp
    dump_test.cpp
    watch_test.cpp
  LIBRARIES ptlink_tool_fixture)
if(NOT WIN32)
  target_sources(cli_test PRIVATE posix_test.cpp)
  target_compile_definitions(cli_test PRIVATE PTLINK_TOOL_PATH="$<TARGET_FILE:ptlink_tool>")
  add_dependencies(cli_test ptlink_tool)
endif()

add_subdirectory(transfer)
add_subdirectory(k7)
