ptlink_add_test(panel
  SOURCES async_test.cpp mirror_test.cpp ns_test.cpp panel_test.cpp planner_test.cpp printing_test.cpp
    race_test.cpp terminal_test.cpp
  LIBRARIES ptlink::ptlink ptlink::sim)
