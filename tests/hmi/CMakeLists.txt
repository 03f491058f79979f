ptlink_add_test(hmi
  SOURCES
    run/run_test.cpp
    core/button_test.cpp
    core/evidence_test.cpp
    core/fault_test.cpp
    core/healing_test.cpp
    core/ns_test.cpp
    core/parts_test.cpp
    core/press_test.cpp
    core/sending_test.cpp
    core/slow_terminal_test.cpp
    tags/coding_test.cpp
    tags/tag_file_test.cpp
    tags/tag_table_test.cpp
  LIBRARIES ptlink::ptlink ptlink::sim)

if(PTLINK_BUILD_EXAMPLES AND NOT WIN32 AND NOT CMAKE_CROSSCOMPILING)
  target_sources(hmi_test PRIVATE tank_test.cpp)
  add_dependencies(hmi_test tank)
  target_compile_definitions(hmi_test PRIVATE
    PTLINK_TANK="$<TARGET_FILE:tank>" PTLINK_TANK_TAGS="${PROJECT_SOURCE_DIR}/examples/tank.csv")
endif()
add_subdirectory(simulation)

# The faults themselves take minutes. This keeps their list in step with the sources.
if(Python3_Interpreter_FOUND)
  add_test(NAME hmi_fault_list
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/deliberate_faults.py --check)
endif()
