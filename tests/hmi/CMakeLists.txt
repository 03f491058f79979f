ptlink_add_test(hmi
  SOURCES
    drivers/drivers_test.cpp
    rules/button_test.cpp
    rules/healing_test.cpp
    rules/sending_test.cpp
    tags/coding_test.cpp
    tags/tag_file_test.cpp
    tags/tag_table_test.cpp
  LIBRARIES ptlink::ptlink ptlink::sim)
