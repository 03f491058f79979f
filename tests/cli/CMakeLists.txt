add_library(ptlink_tool_fixture STATIC tool_fixture.cpp)
ptlink_configure(ptlink_tool_fixture)
target_include_directories(ptlink_tool_fixture PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(ptlink_tool_fixture PUBLIC ptlink_cli)

ptlink_add_test(cli
  SOURCES core_test.cpp
  LIBRARIES ptlink_tool_fixture)

add_subdirectory(transfer)
add_subdirectory(k7)
