ptlink_add_test(panel
  SOURCES panel_test.cpp
  LIBRARIES ptlink::protocol)
