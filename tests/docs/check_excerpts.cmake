# cmake -DROOT=<checkout> -P check_excerpts.cmake
#
# Fails unless every block marked cpp, c or py in README.md and docs/*.md is a run of whole lines,
# indentation aside, of a source under examples/ or tests/. Those are run, so the documented code is.
cmake_minimum_required(VERSION 3.22)

function(read_unindented path result)
  file(READ ${path} text)
  string(REGEX REPLACE "\n[ \t]+" "\n" text "\n${text}\n")
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

file(GLOB_RECURSE sources ${ROOT}/examples/* ${ROOT}/tests/*)
list(FILTER sources INCLUDE REGEX "[.](cpp|c|py)$")
set(code "")
foreach(source IN LISTS sources)
  read_unindented(${source} text)
  string(APPEND code "${text}```")  # No block holds a fence, so none can span two files.
endforeach()

set(count 0)
file(GLOB pages RELATIVE ${ROOT} ${ROOT}/README.md ${ROOT}/docs/*.md)
foreach(page IN LISTS pages)
  read_unindented(${ROOT}/${page} rest)
  while(rest MATCHES "\n```(cpp|c\\+\\+|c|py)(\n.*)")
    set(rest "${CMAKE_MATCH_2}")
    string(FIND "${rest}" "\n```" length)
    string(SUBSTRING "${rest}" 0 ${length} block)
    string(FIND "${code}" "${block}\n" position)
    if(position EQUAL -1)
      string(REPLACE "\n" "\n  " block "${block}")
      message(SEND_ERROR "${page}: not an excerpt of compiled code:${block}")
    endif()
    math(EXPR count "${count} + 1")
  endwhile()
endforeach()
message(STATUS "Checked ${count} blocks")
