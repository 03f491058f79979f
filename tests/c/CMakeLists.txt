ptlink_add_test(c
  SOURCES client_test.cpp hmi_test.cpp rules_test.cpp
  LIBRARIES ptlink::c Threads::Threads)
target_compile_definitions(c_test PRIVATE PTLINK_VERSION_TEXT="${PROJECT_VERSION}")
ptlink_put_beside_dll(c_test)

if(PTLINK_BUILD_TOOL)
  ptlink_add_test(c_options
    SOURCES options_test.cpp ${PROJECT_SOURCE_DIR}/src/c/settings.cpp
    LIBRARIES ptlink_cli)
endif()

if(WIN32 OR CMAKE_CROSSCOMPILING)
  return()
endif()

if(NOT APPLE)
  add_test(NAME c_exports COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/check_exports.sh ${CMAKE_NM}
                                  $<TARGET_FILE:ptlink_c>)
endif()

if(NOT Python3_Interpreter_FOUND OR NOT PTLINK_BUILD_EXAMPLES)
  message(STATUS "Without Python 3.10 and the examples, the tests of the Python module are left out")
elseif(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  message(STATUS "Python cannot load a sanitized library, so the tests of its module are left out")
else()
  set(library PTLINK_LIBRARY=$<TARGET_FILE:ptlink_c>)
  set(examples ${PROJECT_SOURCE_DIR}/examples)
  ptlink_add_python_test(python python_test.py ${library})
  ptlink_add_python_test(pump pump_test.py ${library} PTLINK_TANK=${examples}/tank.csv
    PTLINK_PUMP=$<TARGET_FILE:pump> PTLINK_PYTHON_PUMP=${examples}/python/pump.py)
endif()
