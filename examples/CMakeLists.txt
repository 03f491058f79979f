# Builds <name>.cpp as the program <name>, with the public headers only.
function(ptlink_add_example name)
  add_executable(${name} ${name}.cpp)
  ptlink_configure(${name})
  target_link_libraries(${name} PRIVATE ${ARGN})
endfunction()

ptlink_add_example(tank ptlink::ptlink)
ptlink_add_example(read_write ptlink::ptlink)
ptlink_add_example(counter ptlink::ptlink)
ptlink_add_example(machine_panel ptlink::ptlink)
ptlink_add_example(codec_only ptlink::protocol)
ptlink_add_example(k7_poll ptlink::k7)

if(PTLINK_BUILD_TESTS)
  ptlink_add_example(simulator_test ptlink::ptlink ptlink::sim GTest::gtest_main)
  add_test(NAME simulator_example COMMAND simulator_test)
endif()
