ptlink_add_test(cli_k7
  SOURCES k7_test.cpp
  LIBRARIES ptlink_tool_fixture)
