# A user's project. run.sh copies it out of the checkout and builds it in each way.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(HOW STREQUAL "add_subdirectory")
  add_subdirectory(${PTLINK_SOURCE} ptlink)
elseif(HOW STREQUAL "FetchContent")
  include(FetchContent)
  FetchContent_Declare(ptlink GIT_REPOSITORY file://${PTLINK_SOURCE} GIT_TAG release)
  FetchContent_MakeAvailable(ptlink)
else()
  find_package(ptlink 1.0 REQUIRED ${COMPONENTS})
endif()

add_executable(codec codec.cpp)
target_link_libraries(codec PRIVATE ptlink::protocol)

if(NOT COMPONENTS STREQUAL "protocol")
  add_executable(terminal terminal.cpp)
  target_link_libraries(terminal PRIVATE ptlink::ptlink ptlink::sim)
  add_executable(plc plc.cpp)
  target_link_libraries(plc PRIVATE ptlink::k7 ptlink::k7_sim)
endif()
