ptlink_add_library(c SHARED
  boundary.cpp
  change.cpp
  client.cpp
  hmi.cpp
  options.cpp
  settings.cpp
  sim.cpp)
target_link_libraries(ptlink_c PRIVATE ptlink::ptlink ptlink::sim)
# Its binary interface only grows, and its users need no C++.
set_target_properties(ptlink_c PROPERTIES
  SOVERSION ${PROJECT_VERSION_MAJOR} INTERFACE_COMPILE_FEATURES "")

# It exports the functions of its header by name. A pattern would also catch our renamed Asio.
set(header ${PROJECT_SOURCE_DIR}/include/ptlink/ptlink.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
file(READ ${header} declarations)
string(REGEX MATCHALL "ptlink_[a-z0-9_]+[(]" functions "${declarations}")
list(TRANSFORM functions REPLACE "[(]" "")

set(exports ${CMAKE_CURRENT_BINARY_DIR}/exports)
if(WIN32)
  list(JOIN functions "\n" lines)
  file(CONFIGURE OUTPUT ${exports}.def CONTENT "LIBRARY ptlink_c.dll\nEXPORTS\n${lines}\n")
  target_sources(ptlink_c PRIVATE ${exports}.def)
  set_target_properties(ptlink_c PROPERTIES PREFIX "")
  ptlink_put_beside_dll(ptlink_c)
  return()
endif()
if(APPLE)
  list(JOIN functions "\n_" lines)
  file(CONFIGURE OUTPUT ${exports} CONTENT "_${lines}\n")
  target_link_options(ptlink_c PRIVATE LINKER:-exported_symbols_list,${exports})
else()
  list(JOIN functions ";\n" lines)
  file(CONFIGURE OUTPUT ${exports} CONTENT "{\nglobal:\n${lines};\nlocal: *;\n};\n")
  target_link_options(ptlink_c PRIVATE LINKER:--version-script=${exports})
endif()
set_target_properties(ptlink_c PROPERTIES LINK_DEPENDS ${exports})
