ptlink_add_test(cli
  SOURCES
    core/command_line_test.cpp
    core/core_test.cpp
    diagnose/diagnose_test.cpp
    dump/dump_test.cpp
    generate/generate_test.cpp
    k7/k7_test.cpp
    nt/commands_test.cpp
    nt/equipment_test.cpp
    nt/ns_test.cpp
    nt/typed_test.cpp
    nt/watch_test.cpp
    stored_files_test.cpp
    tags/get_set_test.cpp
    tags/serve_test.cpp
    tags/sim_watch_test.cpp
    tool_fixture.cpp
    transfer/transfer_test.cpp
    web/web_test.cpp
  LIBRARIES ptlink_cli)
target_compile_definitions(cli_test PRIVATE
  PTLINK_HAS_WEB=$<TARGET_EXISTS:PkgConfig::ptlink_httplib>)
if(NOT WIN32 AND NOT CMAKE_CROSSCOMPILING)
  target_sources(cli_test PRIVATE platform/posix_test.cpp tags/serve_process_test.cpp)
  target_compile_definitions(cli_test PRIVATE PTLINK_TOOL_PATH="$<TARGET_FILE:ptlink_tool>")
  add_dependencies(cli_test ptlink_tool)
endif()

find_program(PTLINK_SER2NET ser2net PATHS /usr/sbin DOC "For the tests behind a real gateway")
if(PTLINK_SER2NET AND NOT WIN32 AND NOT CMAKE_CROSSCOMPILING)
  target_sources(cli_test PRIVATE ser2net_test.cpp)
  target_compile_definitions(cli_test PRIVATE PTLINK_SER2NET_PATH="${PTLINK_SER2NET}")
else()
  message(STATUS "Without ser2net, the tests behind a real gateway are left out")
endif()

if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(generate)
endif()
