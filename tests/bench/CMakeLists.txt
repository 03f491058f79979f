find_package(PkgConfig REQUIRED)
pkg_check_modules(modbus REQUIRED IMPORTED_TARGET libmodbus)

# The table's rows come in the order of these files.
add_executable(ptlink_bench
  wire_bench.cpp
  latency_bench.cpp
  hmi_bench.cpp
  mirror_bench.cpp
  slow_terminal_bench.cpp
  codec_bench.cpp
  footprint_bench.cpp
  heap.cpp
  main.cpp
  table.cpp)
ptlink_configure(ptlink_bench)
target_include_directories(ptlink_bench PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(ptlink_bench PRIVATE
  ptlink::ptlink ptlink::sim benchmark::benchmark PkgConfig::modbus)

# GCC takes the replaced `operator delete` for a mismatch once it can inline it.
set_source_files_properties(heap.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
