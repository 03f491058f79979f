# Installs the docs and, with the tool, its man page and its completion for bash and zsh.

# Laid out as in the checkout, so that the links between the pages and to the examples hold.
set(doc_directory ${CMAKE_INSTALL_DATAROOTDIR}/doc/ptlink)
install(FILES LICENSE DESTINATION ${doc_directory} RENAME copyright)
install(FILES README.md DESTINATION ${doc_directory})
install(PROGRAMS examples/bridges/mqtt_bridge.sh DESTINATION ${doc_directory}/examples/bridges)
install(DIRECTORY docs examples DESTINATION ${doc_directory}
        PATTERN *.sh EXCLUDE PATTERN .* EXCLUDE PATTERN __pycache__ EXCLUDE PATTERN CMakeLists.txt EXCLUDE)

if(NOT TARGET ptlink_tool OR NOT UNIX)
  return()
endif()

install(FILES src/cli/generate/bash_completion.sh
        DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/bash-completion/completions RENAME ptlink)
install(FILES src/cli/generate/_ptlink DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/zsh/site-functions)

if(CMAKE_CROSSCOMPILING)
  message(STATUS "ptlink: a cross build cannot run the tool, so its man page is left out")
  return()
endif()
string(TIMESTAMP man_page_date %Y-%m-%d UTC)  # Follows SOURCE_DATE_EPOCH.
add_custom_command(OUTPUT ptlink.1
                   COMMAND ptlink_tool generate man --date ${man_page_date} > ptlink.1
                   DEPENDS ptlink_tool VERBATIM)
add_custom_target(ptlink_man_page ALL DEPENDS ptlink.1)
install(FILES ${PROJECT_BINARY_DIR}/ptlink.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
