add_compile_definitions(PTLINK_STORED_FILES="${CMAKE_CURRENT_SOURCE_DIR}/compat/files")

if(NOT WIN32 AND NOT CMAKE_CROSSCOMPILING)
  find_package(Python3 3.10 QUIET COMPONENTS Interpreter)
endif()

# Adds a test that is a Python script. Further arguments are NAME=VALUE pairs for its environment,
# which may replace PYTHONPATH.
function(ptlink_add_python_test name script)
  add_test(NAME ${name} COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  set(modules ${PROJECT_SOURCE_DIR}/examples/python:${PROJECT_SOURCE_DIR}/tests/support)
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "PYTHONDONTWRITEBYTECODE=1;PYTHONPATH=${modules};${ARGN}" TIMEOUT 300)
endfunction()

add_subdirectory(base)
add_subdirectory(link)
add_subdirectory(memory_link)
add_subdirectory(panel)
add_subdirectory(reliability)
add_subdirectory(hmi)
add_subdirectory(fuzz)
add_subdirectory(transfer)
add_subdirectory(k7)
add_subdirectory(c)
add_subdirectory(bridges)
add_subdirectory(compat)
add_subdirectory(docs)
add_subdirectory(layout)
add_subdirectory(packaging)
if(PTLINK_BUILD_TOOL)
  add_subdirectory(cli)
  if(PTLINK_BUILD_EXAMPLES AND CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT CMAKE_CROSSCOMPILING)
    add_test(NAME demo COMMAND bash ${PROJECT_SOURCE_DIR}/scripts/demo.sh
                               $<TARGET_FILE:ptlink_tool> $<TARGET_FILE:tank>)
    set_tests_properties(demo PROPERTIES TIMEOUT 300)
    add_subdirectory(web)
  endif()
endif()
