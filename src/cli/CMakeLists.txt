# All of the tool but main, so that tests can run it in their own process.
add_library(ptlink_cli STATIC
  core/command.cpp
  core/config.cpp
  core/console.cpp
  core/context.cpp
  core/failure.cpp
  core/files.cpp
  core/help.cpp
  core/input_actions.cpp
  core/interrupt.cpp
  core/json.cpp
  core/json_input.cpp
  core/line_reader.cpp
  core/line_writer.cpp
  core/parser.cpp
  core/polling.cpp
  core/settings.cpp
  core/simulate.cpp
  core/table.cpp
  core/text.cpp
  core/tokens.cpp
  core/values.cpp
  decode/capture.cpp
  decode/decode.cpp
  decode/hex_dump.cpp
  decode/logs.cpp
  decode/memory_link.cpp
  decode/strace.cpp
  diagnose/doctor.cpp
  diagnose/ports.cpp
  diagnose/scan.cpp
  dump/cell_text.cpp
  dump/dump_file.cpp
  dump/dump_load.cpp
  dump/selection.cpp
  dump/table_reader.cpp
  generate/completions.cpp
  generate/generate.cpp
  generate/man_page.cpp
  k7/k7.cpp
  k7/monitor.cpp
  k7/plc.cpp
  k7/sim.cpp
  nt/cell_access.cpp
  nt/cells.cpp
  nt/control.cpp
  nt/event_report.cpp
  nt/operator_actions.cpp
  nt/panel.cpp
  nt/panel_terms.cpp
  nt/preset.cpp
  nt/read.cpp
  nt/sim.cpp
  nt/tables.cpp
  nt/terminal.cpp
  nt/typed_cells.cpp
  nt/watch.cpp
  tags/get.cpp
  tags/notified_tags.cpp
  tags/serve.cpp
  tags/serve_protocol.cpp
  tags/set.cpp
  tags/tag_options.cpp
  tags/tag_values.cpp
  tool.cpp
  transfer/backup.cpp
  transfer/explain.cpp
  transfer/history.cpp
  transfer/items.cpp
  transfer/restore.cpp
  transfer/terminal.cpp)
if(WIN32)
  target_sources(ptlink_cli PRIVATE platform/windows.cpp)
  target_link_libraries(ptlink_cli PRIVATE shell32)
else()
  target_sources(ptlink_cli PRIVATE platform/posix.cpp)
endif()
# Their large headers, and the macros of the system's, stay out of the other files.
set_source_files_properties(
  core/json.cpp core/json_input.cpp platform/posix.cpp platform/windows.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
ptlink_configure(ptlink_cli)
target_include_directories(ptlink_cli PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(ptlink_cli
  PUBLIC ptlink::ptlink ptlink::sim
  PRIVATE ptlink::k7_sim nlohmann_json::nlohmann_json)
include(web/web.cmake)

add_executable(ptlink_tool main.cpp)
ptlink_configure(ptlink_tool)
target_link_libraries(ptlink_tool PRIVATE ptlink_cli)
set_target_properties(ptlink_tool PROPERTIES
  OUTPUT_NAME ptlink
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
