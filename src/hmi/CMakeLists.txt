target_sources(ptlink_ptlink PRIVATE
  change.cpp
  tags/checks.cpp
  tags/coding.cpp
  tags/memory.cpp
  tags/tag_file.cpp
  tags/tag_table.cpp
  tags/transliterate.cpp
  tags/types.cpp)
