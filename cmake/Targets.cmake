function(ptlink_set_warnings target)
  if(MSVC)
    target_compile_options(${target} PRIVATE /W4 /utf-8 /bigobj $<$<BOOL:${PTLINK_WERROR}>:/WX>)
  else()
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow
      "$<$<COMPILE_LANGUAGE:CXX>:-Wold-style-cast;-Wnon-virtual-dtor;-Woverloaded-virtual>"
      $<$<BOOL:${PTLINK_WERROR}>:-Werror> $<$<BOOL:${MINGW}>:-Wa,-mbig-obj>)
  endif()
endfunction()

# Windows has no run path, so ptlink_c.dll and the programs that use it share a directory.
function(ptlink_put_beside_dll target)
  if(WIN32)
    set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  endif()
endfunction()

# The settings of all C++ built here. Only the need for C++20 reaches a consumer.
function(ptlink_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_compile_definitions(${target} PRIVATE ASIO_NO_DEPRECATED)
  # Under a name of its own, our fmt cannot be mixed up with a program's by the linker.
  target_compile_definitions(${target} PRIVATE FMT_HEADER_ONLY=1 fmt=ptlink_fmt)
  target_include_directories(${target} SYSTEM PRIVATE ${ptlink_fmt_directory})
  if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    # Asio 1.22 looks for Clang's coroutines only under their old, experimental name.
    target_compile_definitions(${target} PRIVATE ASIO_HAS_CO_AWAIT=1 ASIO_HAS_STD_COROUTINE=1)
  endif()
  if(WIN32)
    target_compile_definitions(${target} PRIVATE NOMINMAX WIN32_LEAN_AND_MEAN)
  endif()
  ptlink_set_warnings(${target})
endfunction()

# The settings of a library, or of a part of one.
function(ptlink_configure_library target)
  ptlink_configure(${target})
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
           $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
    PRIVATE ${PROJECT_SOURCE_DIR}/src)
  # So that a static library can go into a plug-in. The option keeps GCC inlining as it would without.
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE TRUE)
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
  if(NOT PROJECT_IS_TOP_LEVEL AND NOT PTLINK_INSTALL)
    set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL TRUE)
  endif()
endfunction()

# Gives `target` a copy of Asio under other names, which the linker cannot mix up with a program's.
# Our own code that holds Asio's types is in the namespace `asio_copy`, and is renamed with it.
function(ptlink_use_own_asio target)
  foreach(name asio asio_copy asio_detail_posix_thread_function asio_signal_handler)
    target_compile_definitions(${target} PRIVATE ${name}=ptlink_${name})
  endforeach()
endfunction()

# Adds two parts to `library`, which get their sources later: <prefix>_async shares Asio with the
# program, and <prefix>_blocking has its own. They are separate object files, so a program that uses
# only the second takes nothing of the first from a static library.
function(ptlink_add_client_parts library prefix)
  foreach(part ${prefix}_async ${prefix}_blocking)
    add_library(${part} OBJECT)
    ptlink_configure_library(${part})
    target_link_libraries(${part} PRIVATE ptlink::asio)
    target_sources(${library} PRIVATE $<TARGET_OBJECTS:${part}>)
  endforeach()
  ptlink_use_own_asio(${prefix}_blocking)
endfunction()

# Adds the library ptlink::<name>, which is installed and exported under that name.
function(ptlink_add_library name)
  set(target ptlink_${name})
  add_library(${target} ${ARGN})
  add_library(ptlink::${name} ALIAS ${target})
  ptlink_configure_library(${target})

  # A minor release keeps the source interface, but options and commands may gain fields.
  string(REPLACE ptlink_ptlink ptlink file_name ${target})
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name}
    OUTPUT_NAME ${file_name}
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  set_property(GLOBAL APPEND PROPERTY PTLINK_LIBRARIES ${target})
endfunction()

# For a program that only calls the libraries, which stay optimised. Optimising it, GoogleTest's
# macros above all, would take far longer than running it.
function(ptlink_skip_optimising target)
  if(NOT MSVC)
    target_compile_options(${target} PRIVATE -O0)
  endif()
endfunction()

# Adds the test program <name>_test, which may include the private headers.
function(ptlink_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  set(target ${name}_test)
  add_executable(${target} ${arg_SOURCES})
  ptlink_configure(${target})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${target} PRIVATE ${arg_LIBRARIES} GTest::gmock GTest::gtest_main)
  ptlink_skip_optimising(${target})
  add_test(NAME ${name} COMMAND ${target})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300)
endfunction()
