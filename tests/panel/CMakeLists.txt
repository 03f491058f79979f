ptlink_add_test(panel
  SOURCES mirror_test.cpp panel_test.cpp planner_test.cpp race_test.cpp
  LIBRARIES ptlink::protocol)

ptlink_add_test(panel_terminal
  SOURCES async_test.cpp terminal_test.cpp
  LIBRARIES ptlink::ptlink ptlink::sim)
