ptlink_add_test(base SOURCES values_test.cpp LIBRARIES ptlink::protocol)
