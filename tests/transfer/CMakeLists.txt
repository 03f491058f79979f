ptlink_add_test(transfer SOURCES codec_test.cpp LIBRARIES ptlink::ptlink)
