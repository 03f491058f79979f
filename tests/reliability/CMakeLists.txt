add_library(reliability_models STATIC
  command_model.cpp
  event_model.cpp
  items.cpp
  scenario.cpp
  simulation.cpp
  tally.cpp
  witness.cpp
  workload.cpp)
ptlink_configure(reliability_models)
target_include_directories(reliability_models
  PUBLIC ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(reliability_models PUBLIC ptlink::sim fmt::fmt)

# The long run; see docs/reliability.md.
add_executable(fault_simulation main.cpp)
ptlink_configure(fault_simulation)
target_link_libraries(fault_simulation PRIVATE reliability_models)
