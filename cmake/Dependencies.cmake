# Each dependency comes from the parent project, or else the system, or else its repository.

include(FetchContent)
include(${CMAKE_CURRENT_LIST_DIR}/Asio.cmake)

# Further arguments go to FetchContent_Declare.
macro(ptlink_fetch name repository tag)
  message(STATUS "ptlink: ${name} is missing or too old, so it is built from source")
  FetchContent_Declare(${name}
    GIT_REPOSITORY https://github.com/${repository}.git GIT_TAG ${tag} GIT_SHALLOW TRUE ${ARGN})
  FetchContent_MakeAvailable(${name})
endmacro()

# Makes TARGET available. OPTIONS are NAME=VALUE pairs for the dependency's own build, if fetched.
function(ptlink_require)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "TARGET" "FIND;FETCH;OPTIONS")
  if(NOT TARGET ${arg_TARGET})
    find_package(${arg_FIND} QUIET CONFIG)
  endif()
  if(NOT TARGET ${arg_TARGET})
    set(CMAKE_POLICY_DEFAULT_CMP0077 NEW)  # Lets a plain variable override an option().
    foreach(option IN LISTS arg_OPTIONS)
      string(REPLACE "=" ";" name_and_value ${option})
      set(${name_and_value})
    endforeach()
    ptlink_fetch(${arg_FETCH})
  endif()
endfunction()

# Sets `result` to the directory that holds fmt 9 or later, or to nothing.
function(ptlink_find_fmt result)
  set(${result} "" PARENT_SCOPE)
  find_path(PTLINK_FMT_INCLUDE_DIR fmt/format.h HINTS ${fmt_ROOT}/include ${fmt_DIR}/../../../include
            DOC "The directory that holds fmt/format.h")
  # The version moved from core.h to base.h.
  file(GLOB headers ${PTLINK_FMT_INCLUDE_DIR}/fmt/base.h ${PTLINK_FMT_INCLUDE_DIR}/fmt/core.h)
  foreach(header IN LISTS headers)
    file(STRINGS ${header} line REGEX "^#define FMT_VERSION ")
    string(REGEX MATCH "[0-9]+" version "${line}")
    if(version GREATER_EQUAL 90000)
      set(${result} "${PTLINK_FMT_INCLUDE_DIR}" PARENT_SCOPE)
    endif()
  endforeach()
endfunction()

# Only fmt's headers are used, and no target is made, so that a project's own fmt meets nothing.
ptlink_find_fmt(ptlink_fmt_directory)
if(NOT ptlink_fmt_directory AND TARGET fmt::fmt)
  set(ptlink_fmt_directory $<TARGET_PROPERTY:fmt::fmt,INTERFACE_INCLUDE_DIRECTORIES>)
elseif(NOT ptlink_fmt_directory)
  ptlink_fetch(ptlink_fmt fmtlib/fmt 11.2.0 SOURCE_SUBDIR include)
  set(ptlink_fmt_directory ${ptlink_fmt_SOURCE_DIR}/include)
endif()

# Sets `result` to the ASIO_VERSION that the compiler will see. The compiler is asked, because a
# parent project's flags or include directories can put another Asio ahead of `directory`.
function(ptlink_asio_version result directory)
  set(probe ${PROJECT_BINARY_DIR}/asio_version.cpp)
  file(WRITE ${probe} "#include <asio/version.hpp>
template <int> struct ptlink_asio_is;
ptlink_asio_is<ASIO_VERSION> error_that_names_the_version;
")
  get_directory_property(directories INCLUDE_DIRECTORIES)
  list(APPEND directories ${directory})
  try_compile(ptlink_asio_probe ${PROJECT_BINARY_DIR} ${probe}
              CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${directories}" OUTPUT_VARIABLE output)
  if(NOT output MATCHES "ptlink_asio_is<([0-9]+)>")
    message(FATAL_ERROR "ptlink: cannot tell the version of the Asio in ${directory}:\n${output}")
  endif()
  set(${result} ${CMAKE_MATCH_1} PARENT_SCOPE)
endfunction()

if(NOT PTLINK_PROTOCOL_ONLY)
  find_package(Threads REQUIRED)
  ptlink_find_asio(ptlink_asio_directory)
  if(NOT ptlink_asio_directory)
    ptlink_fetch(asio chriskohlhoff/asio asio-1-36-0)
    file(REAL_PATH ${asio_SOURCE_DIR}/asio/include ptlink_asio_directory)  # A link in later releases.
    set(ptlink_asio_fetched TRUE)
  endif()
  ptlink_import_asio(${ptlink_asio_directory})
  ptlink_asio_version(PTLINK_ASIO_VERSION ${ptlink_asio_directory})
endif()

if(PTLINK_BUILD_TOOL)
  ptlink_require(TARGET nlohmann_json::nlohmann_json FIND nlohmann_json 3.10
                 FETCH nlohmann_json nlohmann/json v3.11.3 OPTIONS JSON_SystemInclude=ON)
endif()
# This one is optional, and never fetched. In a cross build, pkg-config would name the host's copy.
if(PTLINK_WEB AND UNIX AND NOT CMAKE_CROSSCOMPILING)
  find_package(PkgConfig QUIET)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(ptlink_httplib QUIET IMPORTED_TARGET cpp-httplib>=0.11.4)
  endif()
endif()
if(PTLINK_BUILD_TESTS)
  ptlink_require(TARGET GTest::gmock FIND GTest 1.11 FETCH googletest google/googletest v1.15.2
                 OPTIONS INSTALL_GTEST=OFF gtest_force_shared_crt=ON)
endif()
if(PTLINK_BUILD_BENCHMARKS)
  ptlink_require(TARGET benchmark::benchmark FIND benchmark 1.7
                 FETCH benchmark google/benchmark v1.9.1
                 OPTIONS BENCHMARK_ENABLE_TESTING=OFF BENCHMARK_ENABLE_INSTALL=OFF)
endif()
