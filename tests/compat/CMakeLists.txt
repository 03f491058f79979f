# Builds frozen sources as release_<name>, in the directory of their release and under that name.
function(ptlink_add_frozen release name)
  list(TRANSFORM ARGN PREPEND ${release}/)
  add_executable(release_${name} ${ARGN})
  # Without compile commands, they are hidden from clang-tidy.
  set_target_properties(release_${name} PROPERTIES
    OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${release} EXPORT_COMPILE_COMMANDS OFF)
endfunction()

# The same for <name>.cpp. Further arguments are its libraries.
function(ptlink_add_released release name)
  ptlink_add_frozen(${release} ${name} ${name}.cpp)
  ptlink_configure(release_${name})
  ptlink_skip_optimising(release_${name})
  target_link_libraries(release_${name} PRIVATE ${ARGN})
endfunction()

# The same for C sources. They see the header of their release, and run with today's library.
function(ptlink_add_released_c release name)
  ptlink_add_frozen(${release} ${name} ${ARGN})
  target_include_directories(release_${name} BEFORE PRIVATE ${release}/include)
  ptlink_configure_c_example(release_${name})
  if(WIN32)  # It goes beside the DLL, where today's example has its name.
    set_target_properties(release_${name} PROPERTIES OUTPUT_NAME release_${name})
  endif()
endfunction()

ptlink_add_released(1.0.0 codec_only ptlink::protocol)
ptlink_add_released(1.0.0 counter ptlink::ptlink)
ptlink_add_released(1.0.0 k7_poll ptlink::k7)
ptlink_add_released(1.0.0 machine_panel ptlink::ptlink)
ptlink_add_released(1.0.0 read_write ptlink::ptlink)
ptlink_add_released(1.0.0 simulator_test ptlink::ptlink ptlink::sim GTest::gtest_main)
add_test(NAME released_simulator_example COMMAND release_simulator_test)

add_library(release_headers OBJECT 1.0.0/headers.cpp)
ptlink_configure(release_headers)
target_link_libraries(release_headers PRIVATE ptlink::k7_sim)

ptlink_add_released(1.1.0 tank ptlink::ptlink)
ptlink_add_released(1.1.0 hmi_test ptlink::ptlink ptlink::sim GTest::gtest_main)
add_test(NAME released_hmi COMMAND release_hmi_test)
set_tests_properties(released_hmi PROPERTIES TIMEOUT 300)

if(NOT PTLINK_BUILD_EXAMPLES)
  return()
endif()

ptlink_add_released_c(1.1.0 pump pump.c)
ptlink_add_released_c(1.1.0 sim_test sim_test.c)
add_test(NAME released_c_sim_example COMMAND release_sim_test)

if(WIN32 OR CMAKE_CROSSCOMPILING)
  return()
endif()

set(frozen ${CMAKE_CURRENT_SOURCE_DIR}/1.1.0)

ptlink_add_test(examples SOURCES examples_test.cpp LIBRARIES ptlink::k7_sim)
foreach(name codec_only counter k7_poll machine_panel read_write)
  add_dependencies(examples_test release_${name} ${name})
endforeach()
add_dependencies(examples_test release_tank)
target_compile_definitions(examples_test PRIVATE
  PTLINK_EXAMPLES="$<TARGET_FILE_DIR:counter>"
  PTLINK_RELEASED_EXAMPLES="$<TARGET_FILE_DIR:release_counter>"
  PTLINK_TANK="$<TARGET_FILE:release_tank>"
  PTLINK_TANK_TAGS="${frozen}/tank.csv")

if(TARGET modbus_bridge)
  ptlink_add_released_c(1.1.0 modbus_bridge modbus_bridge.c modbus_map.c)
  target_include_directories(release_modbus_bridge SYSTEM PRIVATE ${PTLINK_MODBUS_INCLUDE_DIR})
  target_link_libraries(release_modbus_bridge PRIVATE ${PTLINK_MODBUS_LIBRARY} m)
endif()

if(NOT Python3_Interpreter_FOUND)
  return()
endif()

set(support ${PROJECT_SOURCE_DIR}/tests/support)

if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")  # Python cannot load a sanitized library.
  set(library PTLINK_LIBRARY=$<TARGET_FILE:ptlink_c>)
  set(frozen_module PYTHONPATH=${frozen}/module:${support})
  ptlink_add_python_test(released_python_program 1.1.0/module_test.py ${library})
  ptlink_add_python_test(released_python_module 1.1.0/module_test.py ${library} ${frozen_module})
  ptlink_add_python_test(released_pump ../c/pump_test.py ${library} ${frozen_module}
    PTLINK_TANK=${frozen}/tank.csv
    PTLINK_PUMP=$<TARGET_FILE:release_pump> PTLINK_PYTHON_PUMP=${frozen}/pump.py)
endif()

if(PTLINK_BUILD_TOOL)
  set(tool PTLINK_TOOL=$<TARGET_FILE:ptlink_tool>)
  ptlink_add_python_test(released_serve serve_test.py
    ${tool} PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/bridges:${support})
  if(PTLINK_MBPOLL AND TARGET modbus_bridge)
    ptlink_add_python_test(released_modbus ../bridges/modbus_test.py ${tool} PTLINK_RELEASED=1
      PTLINK_MBPOLL=${PTLINK_MBPOLL} PTLINK_MODBUS_BRIDGE=$<TARGET_FILE:release_modbus_bridge>)
  endif()
  if(PTLINK_MOSQUITTO AND PTLINK_MOSQUITTO_SUB)
    ptlink_add_python_test(released_mqtt ../bridges/mqtt_test.py ${tool}
      PTLINK_MOSQUITTO=${PTLINK_MOSQUITTO} PTLINK_MQTT_BRIDGE=${frozen}/mqtt_bridge.sh)
  endif()
endif()
