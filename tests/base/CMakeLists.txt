ptlink_add_test(base SOURCES text_file_test.cpp values_test.cpp LIBRARIES ptlink::protocol)
