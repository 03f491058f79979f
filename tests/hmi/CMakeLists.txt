ptlink_add_test(hmi
  SOURCES
    tags/coding_test.cpp
    tags/tag_file_test.cpp
    tags/tag_table_test.cpp
  LIBRARIES ptlink::ptlink ptlink::sim)
