ptlink_add_test(panel
  SOURCES mirror_test.cpp panel_test.cpp planner_test.cpp race_test.cpp
  LIBRARIES ptlink::protocol)
