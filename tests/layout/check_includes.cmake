# Fails if an include under ROOT runs against the arrows in docs/architecture.md.
cmake_minimum_required(VERSION 3.22)

# What each layer may include, beside itself.
set(below_base "")
set(below_link base)
set(below_memory_link base link)
set(below_transfer base link)
set(below_k7 base link)
set(below_panel base link memory_link)
set(below_hmi base link memory_link panel)
set(below_c base link memory_link panel hmi)
set(below_cli base panel hmi)  # And every public header, and memory link's codec.
set(below_collection "")  # Likewise.
set(all_layers "base|link|memory_link|transfer|k7|panel|hmi|c|cli")

# <ptlink/k7.hpp> and <ptlink/transfer.hpp> brought these in at release 1.0, and so still do.
set(kept_from_1_0 ptlink/protocol/commands.hpp ptlink/protocol/events.hpp)

# The paths of public headers are released, so they do not all show their layer. The first match
# counts. A header that none matches is in the layer that its directory names.
set(public_layers
  "^(protocol/(error|frame|serial_settings|text)|version)[.]hpp$" base
  "^(protocol/query|session/(link_options|trace|detail/outcome))[.]hpp$" link
  "^(client/(basic_|detail/)|io/|sim/(device|faults|gateway|line|server)[.])" link
  "^(protocol/|session/|client/|sim/terminal[.]|panel/areas[.])" memory_link
  "^ptlink[.]h$" c
  "^k7[.]hpp$" k7
  "^transfer[.]hpp$" transfer
  "^[^/]+$" collection)  # Such as ptlink.hpp, which is for users.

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
  if(NOT DEFINED below_${layer})
    message(SEND_ERROR "${path} is in no known layer")
  endif()
  file(STRINGS ${directory}/${path} includes REGEX "^ *# *include *(\"|<(ptlink|${all_layers})/)")
  foreach(include IN LISTS includes)
    string(REGEX REPLACE "^[^\"<]*[\"<]([^\">]+).*" "\\1" included ${include})
    layer_of(${included} included_layer)
    if(included MATCHES "[.][.]" OR (path MATCHES "^ptlink/" AND NOT included MATCHES "^ptlink/"))
      set(allowed FALSE)
    elseif(layer MATCHES "^(cli|collection)$" AND included MATCHES "^ptlink/")
      set(allowed TRUE)
    elseif(layer STREQUAL "cli" AND included MATCHES "^memory_link/codec/")
      set(allowed TRUE)
    elseif(path MATCHES "^ptlink/(k7|transfer)[.]hpp$" AND included IN_LIST kept_from_1_0)
      set(allowed TRUE)
    elseif(included_layer STREQUAL layer OR included_layer IN_LIST below_${layer})
      set(allowed TRUE)
    else()
      set(allowed FALSE)
    endif()
    if(NOT allowed)
      message(SEND_ERROR "${path} must not include ${included}")
    endif()
  endforeach()
endfunction()

foreach(directory ${ROOT}/include ${ROOT}/src)
  file(GLOB_RECURSE paths RELATIVE ${directory} ${directory}/*.[ch]pp ${directory}/*.h)
  if(NOT paths)
    message(SEND_ERROR "${directory} has no sources")
  endif()
  foreach(path IN LISTS paths)
    check_file(${directory} ${path})
  endforeach()
endforeach()
