cmake_minimum_required(VERSION 3.22)
project(ptlink VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Host-side library for Omron NT-series programmable terminals")

option(PTLINK_BUILD_TOOL "Build the ptlink command-line tool" ${PROJECT_IS_TOP_LEVEL})
option(PTLINK_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PTLINK_BUILD_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(PTLINK_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(PTLINK_WERROR "Treat warnings as errors" OFF)

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

if(PTLINK_BUILD_TESTS)
  enable_testing()
endif()

add_subdirectory(src)
if(PTLINK_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(PTLINK_BUILD_TESTS)
  add_subdirectory(tests)
endif()
if(PTLINK_BUILD_BENCHMARKS)
  add_subdirectory(tests/bench)
endif()
