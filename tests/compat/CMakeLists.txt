# Builds a frozen program as release_<name>, in a directory of its own and under its own name.
function(ptlink_add_released name)
  add_executable(release_${name} 1.0.0/${name}.cpp)
  ptlink_configure(release_${name})
  ptlink_skip_optimising(release_${name})
  target_link_libraries(release_${name} PRIVATE ${ARGN})
  set_target_properties(release_${name} PROPERTIES OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY 1.0.0)
endfunction()

ptlink_add_released(codec_only ptlink::protocol)
ptlink_add_released(counter ptlink::ptlink)
ptlink_add_released(k7_poll ptlink::k7)
ptlink_add_released(machine_panel ptlink::ptlink)
ptlink_add_released(read_write ptlink::ptlink)
ptlink_add_released(simulator_test ptlink::ptlink ptlink::sim GTest::gtest_main)
add_test(NAME released_simulator_example COMMAND release_simulator_test)

add_library(release_headers OBJECT 1.0.0/headers.cpp)
ptlink_configure(release_headers)
target_link_libraries(release_headers PRIVATE ptlink::k7_sim)

if(PTLINK_BUILD_EXAMPLES AND NOT WIN32 AND NOT CMAKE_CROSSCOMPILING)
  ptlink_add_test(examples SOURCES examples_test.cpp LIBRARIES ptlink::k7_sim)
  foreach(name codec_only counter k7_poll machine_panel read_write)
    add_dependencies(examples_test release_${name} ${name})
  endforeach()
  target_compile_definitions(examples_test PRIVATE
    PTLINK_EXAMPLES="$<TARGET_FILE_DIR:counter>"
    PTLINK_RELEASED_EXAMPLES="$<TARGET_FILE_DIR:release_counter>")
endif()
