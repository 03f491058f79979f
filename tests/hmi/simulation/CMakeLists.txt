add_library(hmi_models STATIC
  button_judge.cpp
  call_judge.cpp
  cells.cpp
  deadlines.cpp
  entry_judge.cpp
  memory_judge.cpp
  plant.cpp
  program.cpp
  record.cpp
  simulation.cpp
  tally.cpp
  urgency_judge.cpp
  witness.cpp
  write_judge.cpp)
ptlink_configure(hmi_models)
target_include_directories(hmi_models
  PUBLIC ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(hmi_models PUBLIC ptlink::ptlink ptlink::sim)

# The long run; see docs/hmi-reliability.md.
add_executable(hmi_simulation main.cpp)
ptlink_configure(hmi_simulation)
target_link_libraries(hmi_simulation PRIVATE hmi_models)

ptlink_add_test(hmi_promises SOURCES judges_test.cpp simulation_test.cpp LIBRARIES hmi_models)
