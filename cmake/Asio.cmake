# Standalone Asio ships no CMake package. This file serves both the build and the installed package.

# Sets `result` to the directory that holds Asio 1.22 or later, or to nothing. Further arguments are
# directories to try first.
function(ptlink_find_asio result)
  set(${result} "" PARENT_SCOPE)
  find_path(PTLINK_ASIO_INCLUDE_DIR asio/version.hpp HINTS ${ARGN}
            DOC "The directory that holds asio.hpp")
  if(NOT PTLINK_ASIO_INCLUDE_DIR)
    return()
  endif()
  file(STRINGS "${PTLINK_ASIO_INCLUDE_DIR}/asio/version.hpp" line REGEX "^#define ASIO_VERSION ")
  string(REGEX MATCH "[0-9]+" version "${line}")
  if(version GREATER_EQUAL 102200)
    set(${result} "${PTLINK_ASIO_INCLUDE_DIR}" PARENT_SCOPE)
  else()
    message(STATUS "The Asio in ${PTLINK_ASIO_INCLUDE_DIR} is older than 1.22")
    unset(PTLINK_ASIO_INCLUDE_DIR CACHE)
  endif()
endfunction()

# Adds the target ptlink::asio.
function(ptlink_import_asio directory)
  if(TARGET ptlink::asio)
    return()
  endif()
  add_library(ptlink::asio INTERFACE IMPORTED)
  if(directory)
    target_include_directories(ptlink::asio INTERFACE "${directory}")
  endif()
  target_link_libraries(ptlink::asio INTERFACE Threads::Threads)
  if(WIN32)
    target_link_libraries(ptlink::asio INTERFACE ws2_32 mswsock)
  endif()
endfunction()
