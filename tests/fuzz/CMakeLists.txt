option(PTLINK_FUZZ "Link the fuzz targets with libFuzzer; needs Clang" OFF)

add_library(fuzz_main OBJECT main.cpp)
ptlink_configure(fuzz_main)
target_include_directories(fuzz_main PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
if(PTLINK_FUZZ)
  target_compile_definitions(fuzz_main PRIVATE PTLINK_FUZZ)
  target_link_options(fuzz_main INTERFACE -fsanitize=fuzzer)
endif()

# Builds every fuzz target.
add_custom_target(fuzzers)

# Adds the program <name>_fuzzer from sources that define `ptlink::test::fuzz`; see fuzz.hpp. Without
# PTLINK_FUZZ it is a test that tries a few random inputs, or replays the files that it is given.
function(ptlink_add_fuzzer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  set(target ${name}_fuzzer)
  add_executable(${target} ${arg_SOURCES})
  ptlink_configure(${target})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${target} PRIVATE fuzz_main ${arg_LIBRARIES})
  add_dependencies(fuzzers ${target})
  if(NOT PTLINK_FUZZ)
    ptlink_skip_optimising(${target})
    add_test(NAME ${target} COMMAND ${target})
  endif()
endfunction()

ptlink_add_fuzzer(frame_reader SOURCES frame_reader_fuzzer.cpp LIBRARIES ptlink::protocol)
ptlink_add_fuzzer(decoders SOURCES decoders_fuzzer.cpp LIBRARIES ptlink::protocol)
ptlink_add_fuzzer(terminal SOURCES terminal_fuzzer.cpp LIBRARIES ptlink::sim)
ptlink_add_fuzzer(session SOURCES session_fuzzer.cpp LIBRARIES reliability_models)
