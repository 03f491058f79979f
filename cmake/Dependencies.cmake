# Each dependency comes from the parent project, or else the system, or else its repository.

include(FetchContent)
include(${CMAKE_CURRENT_LIST_DIR}/Asio.cmake)

macro(ptlink_fetch name repository tag)
  message(STATUS "ptlink: ${name} is missing or too old, so it is built from source")
  FetchContent_Declare(${name}
    GIT_REPOSITORY https://github.com/${repository}.git GIT_TAG ${tag} GIT_SHALLOW TRUE)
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

ptlink_require(TARGET fmt::fmt FIND fmt 9 FETCH fmt fmtlib/fmt 11.2.0
               OPTIONS FMT_INSTALL=${PTLINK_INSTALL} FMT_SYSTEM_HEADERS=ON)

if(NOT PTLINK_PROTOCOL_ONLY)
  find_package(Threads REQUIRED)
  ptlink_find_asio(ptlink_asio_directory)
  if(NOT ptlink_asio_directory)
    ptlink_fetch(asio chriskohlhoff/asio asio-1-36-0)
    file(REAL_PATH ${asio_SOURCE_DIR}/asio/include ptlink_asio_directory)  # A link in later releases.
    set(ptlink_asio_fetched TRUE)
  endif()
  ptlink_import_asio(${ptlink_asio_directory})
endif()

if(PTLINK_BUILD_TOOL)
  ptlink_require(TARGET nlohmann_json::nlohmann_json FIND nlohmann_json 3.10
                 FETCH nlohmann_json nlohmann/json v3.11.3 OPTIONS JSON_SystemInclude=ON)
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
