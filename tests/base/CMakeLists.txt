ptlink_add_test(base
  SOURCES csv_test.cpp error_text_test.cpp numbers_test.cpp text_file_test.cpp values_test.cpp
  LIBRARIES ptlink::protocol)
