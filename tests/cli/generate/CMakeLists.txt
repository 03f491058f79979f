set(tool $<TARGET_FILE:ptlink_tool>)

# Adds the test `name` if `program` is there. Further arguments are the script and its own.
function(add_test_needing program name)
  string(TOUPPER PTLINK_${program} path)
  find_program(${path} ${program} DOC "For the test ${name}")
  if(NOT ${path})
    message(STATUS "Without ${program}, the test ${name} is left out")
    return()
  endif()
  add_test(NAME ${name} COMMAND bash ${ARGN} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300)
endfunction()

set(scripts ${PROJECT_SOURCE_DIR}/src/cli/generate)
add_test_needing(bash completion_bash shell_test.sh ${tool} bash ${scripts}/bash_completion.sh)
add_test_needing(zsh completion_zsh shell_test.sh ${tool} zsh ${scripts}/_ptlink)
add_test_needing(groff man_groff man_test.sh ${tool} groff)
add_test_needing(mandoc man_mandoc man_test.sh ${tool} mandoc)
