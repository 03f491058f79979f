ptlink_add_test(codec
  SOURCES
    codec/codec_test.cpp
    codec/ns_test.cpp
    codec/numeral_test.cpp
    codec/property_test.cpp
  LIBRARIES ptlink::protocol)
ptlink_add_test(session
  SOURCES
    session/event_test.cpp
    session/gateway_test.cpp
    session/ns_test.cpp
    session/read_test.cpp
    session/terminal_test.cpp
    session/write_test.cpp
  LIBRARIES ptlink::protocol)
ptlink_add_test(sim
  SOURCES
    sim/panel_test.cpp
    sim/terminal_test.cpp
    sim/timing_test.cpp
    sim/usage_test.cpp
  LIBRARIES ptlink::ptlink ptlink::sim)
