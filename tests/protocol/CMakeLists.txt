ptlink_add_test(protocol
  SOURCES codec_test.cpp property_test.cpp values_test.cpp
  LIBRARIES ptlink::protocol)
