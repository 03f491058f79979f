ptlink_add_test(k7
  SOURCES codec_test.cpp manual_test.cpp
  LIBRARIES ptlink::k7_sim)
