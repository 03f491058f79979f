ptlink_add_test(guide SOURCES guide_test.cpp hmi_guide_test.cpp LIBRARIES ptlink::ptlink ptlink::sim)

set(check -P ${CMAKE_CURRENT_SOURCE_DIR}/check_excerpts.cmake)
add_test(NAME docs COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} ${check})

# The check itself must be able to fail: the first block here is sound, the second has drifted.
set(drifted ${CMAKE_CURRENT_BINARY_DIR}/drifted)
file(WRITE ${drifted}/examples/main.cpp "int main() {\n  return 0;\n}\n")
file(WRITE ${drifted}/README.md "```cpp\nreturn 0;\n```\n```cpp\nreturn 1;\n```\n")
add_test(NAME docs_drift COMMAND ${CMAKE_COMMAND} -DROOT=${drifted} ${check})
set_tests_properties(docs_drift PROPERTIES
  PASS_REGULAR_EXPRESSION "not an excerpt.*return 1" FAIL_REGULAR_EXPRESSION "return 0")

set(check -P ${CMAKE_CURRENT_SOURCE_DIR}/check_links.cmake)
add_test(NAME links COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} ${check})

file(WRITE ${drifted}/docs/a.md "## Still here\n[a](#still-here) [b](a.md#moved) [c](gone.md)\n")
add_test(NAME links_drift COMMAND ${CMAKE_COMMAND} -DROOT=${drifted} ${check})
set_tests_properties(links_drift PROPERTIES
  PASS_REGULAR_EXPRESSION "#moved.*gone[.]md" FAIL_REGULAR_EXPRESSION "still-here")
