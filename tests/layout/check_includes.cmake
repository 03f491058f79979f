# Fails if an include under ROOT runs against the arrows in docs/architecture.md.
cmake_minimum_required(VERSION 3.22)

# What each layer may include, beside itself.
set(below_base "")
set(below_link base)
set(below_memory_link base link)
set(below_transfer base link)
set(below_k7 base link)
set(below_panel base link memory_link)
set(below_cli base)  # And every public header.

# The paths of public headers are released, so they do not all show their layer. The first match
# counts. A header that none matches is in the layer that its directory names.
set(public_layers
  "^(protocol/(error|frame|serial_settings|text)|version)[.]hpp$" base
  "^(protocol/query|session/(link_options|trace|detail/outcome))[.]hpp$" link
  "^(client/(basic_|detail/)|io/|sim/(device|faults|gateway|line|server)[.])" link
  "^(protocol/|session/|client/|sim/terminal[.]|panel/areas[.])" memory_link
  "^[^/]+$" collection)  # Such as ptlink.hpp. They are for users, and may include anything.

function(layer_of path result)
  set(rules "")
  if(path MATCHES "^ptlink/(.*)")
    set(path ${CMAKE_MATCH_1})
    set(rules ${public_layers})
  endif()
  string(REGEX MATCH "^[^/]+" layer ${path})
  while(rules)
    list(POP_FRONT rules pattern candidate)
    if(path MATCHES ${pattern})
      set(layer ${candidate})
      break()
    endif()
  endwhile()
  set(${result} ${layer} PARENT_SCOPE)
endfunction()

# `path` is the file as an include would name it.
function(check_file directory path)
  layer_of(${path} layer)
  if(layer STREQUAL "collection")
    return()
  elseif(NOT DEFINED below_${layer})
    message(SEND_ERROR "${path} is in no known layer")
  endif()
  file(STRINGS ${directory}/${path} includes REGEX "^ *# *include *(\"|<ptlink/)")
  foreach(include IN LISTS includes)
    string(REGEX REPLACE "^[^\"<]*[\"<]([^\">]+).*" "\\1" included ${include})
    layer_of(${included} included_layer)
    if(layer STREQUAL "cli" AND included MATCHES "^ptlink/")
      continue()
    endif()
    if(NOT included_layer STREQUAL layer AND NOT included_layer IN_LIST below_${layer})
      message(SEND_ERROR "${path} must not include ${included}")
    endif()
  endforeach()
endfunction()

foreach(directory ${ROOT}/include ${ROOT}/src)
  file(GLOB_RECURSE paths RELATIVE ${directory} ${directory}/*.cpp ${directory}/*.hpp)
  foreach(path IN LISTS paths)
    check_file(${directory} ${path})
  endforeach()
endforeach()
