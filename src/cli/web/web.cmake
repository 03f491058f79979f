# The simulator's page. Its files are compiled into the tool as they are.
foreach(kind html css js)
  set(file ${CMAKE_CURRENT_LIST_DIR}/page/panel.${kind})
  file(READ ${file} page_${kind})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
endforeach()
configure_file(web/page_files.cpp.in web/page_files.cpp @ONLY)

target_sources(ptlink_cli PRIVATE
  web/frame_log.cpp
  web/holds.cpp
  web/panel_view.cpp
  web/web_panel.cpp
  ${CMAKE_CURRENT_BINARY_DIR}/web/page_files.cpp)

if(TARGET PkgConfig::ptlink_httplib)
  target_sources(ptlink_cli PRIVATE web/http_server.cpp)
  target_link_libraries(ptlink_cli PRIVATE PkgConfig::ptlink_httplib)
  set_source_files_properties(web/http_server.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  if(ptlink_httplib_VERSION VERSION_LESS 0.15)
    set_source_files_properties(web/http_server.cpp PROPERTIES COMPILE_DEFINITIONS PTLINK_OLD_HTTPLIB)
  endif()
else()
  target_sources(ptlink_cli PRIVATE web/no_http_server.cpp)
  message(STATUS "Without cpp-httplib 0.11.4 or later, 'ptlink sim --web' is left out")
endif()
