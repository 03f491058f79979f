if(NOT TARGET PkgConfig::ptlink_httplib)
  return()
endif()

# Debian's Selenium is for the system's Python, which may not be the first on the PATH.
find_program(PTLINK_WEB_PYTHON python3 HINTS /usr/bin DOC "For the tests of the simulator's page")
if(NOT PTLINK_WEB_PYTHON)
  message(STATUS "Without Python, the tests of the simulator's page are left out")
  return()
endif()

function(ptlink_add_web_test name)
  add_test(NAME web_${name}
           COMMAND ${PTLINK_WEB_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py -v)
  set_tests_properties(web_${name} PROPERTIES TIMEOUT 900
    ENVIRONMENT "PTLINK_TOOL=$<TARGET_FILE:ptlink_tool>;PTLINK_TANK=$<TARGET_FILE:tank>")
endfunction()

ptlink_add_web_test(http)

find_program(PTLINK_CHROMIUM chromium)
find_program(PTLINK_CHROMEDRIVER chromedriver)
execute_process(COMMAND ${PTLINK_WEB_PYTHON} -c "import selenium"
                RESULT_VARIABLE selenium_missing OUTPUT_QUIET ERROR_QUIET)
if(PTLINK_CHROMIUM AND PTLINK_CHROMEDRIVER AND NOT selenium_missing)
  ptlink_add_web_test(browser)
else()
  message(STATUS "Without Chromium, its driver and Selenium, the test in a browser is left out")
endif()
