# run.sh builds these outside the checkout. This target only lets clang-tidy and editors see them.
add_library(packaging_consumer OBJECT EXCLUDE_FROM_ALL
  consumer/codec.cpp consumer/own_asio.cpp consumer/plc.cpp consumer/plugin.cpp
  consumer/plugin_host.cpp consumer/terminal.cpp)
ptlink_configure(packaging_consumer)
target_link_libraries(packaging_consumer PRIVATE ptlink::k7_sim)
set_target_properties(packaging_consumer PROPERTIES UNITY_BUILD OFF)
