# A user's project that knows no C++. run.sh gives it examples/c/sim_test.c.
cmake_minimum_required(VERSION 3.22)
project(c_consumer LANGUAGES C)

find_package(ptlink 1.0 REQUIRED c)
add_executable(sim_test sim_test.c)
target_link_libraries(sim_test PRIVATE ptlink::c)
