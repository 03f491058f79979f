cmake_minimum_required(VERSION 3.22)
project(ptlink VERSION 1.1.0 LANGUAGES CXX
        DESCRIPTION "Host-side library for Omron NT-series programmable terminals")

include(CMakeDependentOption)
option(PTLINK_PROTOCOL_ONLY "Build ptlink::protocol alone, which needs no Asio" OFF)
cmake_dependent_option(PTLINK_BUILD_TOOL "Build the ptlink command-line tool"
                       ${PROJECT_IS_TOP_LEVEL} "NOT PTLINK_PROTOCOL_ONLY" OFF)
cmake_dependent_option(PTLINK_BUILD_TESTS "Build the tests"
                       ${PROJECT_IS_TOP_LEVEL} "NOT PTLINK_PROTOCOL_ONLY" OFF)
cmake_dependent_option(PTLINK_BUILD_EXAMPLES "Build the examples"
                       ${PROJECT_IS_TOP_LEVEL} "NOT PTLINK_PROTOCOL_ONLY" OFF)
cmake_dependent_option(PTLINK_BUILD_BENCHMARKS "Build the benchmarks"
                       OFF "NOT PTLINK_PROTOCOL_ONLY" OFF)
cmake_dependent_option(PTLINK_WEB "Build 'ptlink sim --web', if cpp-httplib is found"
                       ON PTLINK_BUILD_TOOL OFF)
option(PTLINK_INSTALL "Install the libraries, their headers and the tool" ${PROJECT_IS_TOP_LEVEL})
option(PTLINK_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
if(PROJECT_IS_TOP_LEVEL)
  # Most of a compilation goes into the same few headers, so this is several times quicker.
  set(CMAKE_UNITY_BUILD ON CACHE BOOL "Compile each target as one file")
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 0 CACHE STRING "The most sources in one such file; 0 for all")
endif()
if(WIN32)
  set(BUILD_SHARED_LIBS OFF)  # Each DLL would get its own copy of Asio's state.
endif()

if(PTLINK_BUILD_EXAMPLES)
  enable_language(C)
endif()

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

if(PTLINK_INSTALL)
  include(cmake/Install.cmake)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/Packaging.cmake)
  endif()
endif()
