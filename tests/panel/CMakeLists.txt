ptlink_add_test(panel
  SOURCES async_test.cpp mirror_test.cpp panel_test.cpp planner_test.cpp race_test.cpp
    terminal_test.cpp
  LIBRARIES ptlink::ptlink ptlink::sim)

if(PTLINK_BUILD_EXAMPLES AND NOT WIN32)
  target_sources(panel_test PRIVATE example_test.cpp)
  add_dependencies(panel_test machine_panel)
  target_compile_definitions(panel_test PRIVATE
    PTLINK_MACHINE_PANEL="$<TARGET_FILE:machine_panel>")
endif()
