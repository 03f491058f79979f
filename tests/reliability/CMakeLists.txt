add_library(reliability_models STATIC
  command_model.cpp
  event_model.cpp
  items.cpp
  scenario.cpp
  simulation.cpp
  counts.cpp
  witness.cpp
  workload.cpp)
ptlink_configure(reliability_models)
target_include_directories(reliability_models
  PUBLIC ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(reliability_models PUBLIC ptlink::sim)

# The long run; see docs/reliability.md.
add_executable(fault_simulation main.cpp)
ptlink_configure(fault_simulation)
target_link_libraries(fault_simulation PRIVATE reliability_models)

set(sources models_test.cpp simulation_test.cpp)
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(mallinfo2 malloc.h PTLINK_HAS_MALLINFO2)
if(PTLINK_HAS_MALLINFO2)
  list(APPEND sources memory_test.cpp)
endif()
ptlink_add_test(reliability SOURCES ${sources} LIBRARIES reliability_models)
