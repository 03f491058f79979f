# Builds <name>.cpp as the program <name>, with the public headers only.
function(ptlink_add_example name)
  add_executable(${name} ${name}.cpp)
  ptlink_configure(${name})
  ptlink_skip_optimising(${name})
  target_link_libraries(${name} PRIVATE ${ARGN})
endfunction()

ptlink_add_example(tank ptlink::ptlink)
ptlink_add_example(read_write ptlink::ptlink)
ptlink_add_example(counter ptlink::ptlink)
ptlink_add_example(machine_panel ptlink::ptlink)
ptlink_add_example(codec_only ptlink::protocol)
ptlink_add_example(k7_poll ptlink::k7)

# The settings of a program in C99 that uses the C API only.
function(ptlink_configure_c_example name)
  ptlink_set_warnings(${name})
  target_link_libraries(${name} PRIVATE ptlink::c)
  set_target_properties(${name} PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF UNITY_BUILD OFF)
  if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")  # The library then needs the sanitizers' C++ parts.
    set_target_properties(${name} PROPERTIES LINKER_LANGUAGE CXX)
  endif()
  ptlink_put_beside_dll(${name})
endfunction()

function(ptlink_add_c_example name)
  add_executable(${name} ${ARGN})
  ptlink_configure_c_example(${name})
endfunction()

ptlink_add_c_example(pump c/pump.c)
ptlink_add_c_example(c_sim_test c/sim_test.c)

find_path(PTLINK_MODBUS_INCLUDE_DIR modbus.h PATH_SUFFIXES modbus DOC "For the Modbus bridge")
find_library(PTLINK_MODBUS_LIBRARY modbus DOC "For the Modbus bridge")
if(PTLINK_MODBUS_INCLUDE_DIR AND PTLINK_MODBUS_LIBRARY AND NOT WIN32 AND NOT CMAKE_CROSSCOMPILING)
  ptlink_add_c_example(modbus_bridge bridges/modbus_bridge.c bridges/modbus_map.c)
  target_include_directories(modbus_bridge SYSTEM PRIVATE ${PTLINK_MODBUS_INCLUDE_DIR})
  target_link_libraries(modbus_bridge PRIVATE ${PTLINK_MODBUS_LIBRARY} m)
else()
  message(STATUS "Without libmodbus and POSIX, the Modbus bridge is left out")
endif()

if(PTLINK_BUILD_TESTS)
  add_test(NAME c_sim_example COMMAND c_sim_test)
  ptlink_add_example(simulator_test ptlink::ptlink ptlink::sim GTest::gtest_main)
  add_test(NAME simulator_example COMMAND simulator_test)
endif()
