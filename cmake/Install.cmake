# Installs every library that ptlink_add_library declared, the headers, the tool, and the files for
# find_package and pkg-config. Paths are relative, so the prefix can be moved.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# Installs the pkg-config module of `target`: ptlink, ptlink-protocol, ptlink-sim and so on.
function(ptlink_install_pkg_config target)
  get_target_property(name ${target} EXPORT_NAME)
  get_target_property(file_name ${target} OUTPUT_NAME)
  string(REPLACE _ - module ${file_name})

  set(requires "")
  set(cflags "")
  set(libs "")
  get_target_property(dependencies ${target} LINK_LIBRARIES)
  if(name STREQUAL "c")
    set(dependencies "")  # It is always shared, and keeps them to itself.
  endif()
  foreach(dependency IN LISTS dependencies)
    if(dependency STREQUAL "ptlink::asio")
      set(libs "-pthread")
      if(WIN32)
        string(APPEND libs " -lws2_32 -lmswsock")
      endif()
      if(NOT ptlink_asio_fetched AND
         NOT ptlink_asio_directory IN_LIST CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES)
        set(cflags "-I${ptlink_asio_directory}")
      endif()
    elseif(dependency MATCHES "^ptlink")
      get_target_property(dependency_file ${dependency} OUTPUT_NAME)
      string(REPLACE _ - dependency_module ${dependency_file})
      list(APPEND requires "${dependency_module} = ${PROJECT_VERSION}")
    endif()
  endforeach()
  list(JOIN requires ", " requires)

  file(RELATIVE_PATH prefix_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
  cmake_path(APPEND libdir "\${prefix}" ${CMAKE_INSTALL_LIBDIR})
  cmake_path(APPEND includedir "\${prefix}" ${CMAKE_INSTALL_INCLUDEDIR})
  configure_file(${CMAKE_CURRENT_FUNCTION_LIST_DIR}/ptlink.pc.in pkgconfig/${module}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/pkgconfig/${module}.pc
          DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

# Lets `target`, once installed in `directory`, find the shared libraries of the same prefix.
function(ptlink_set_rpath target directory)
  if(BUILD_SHARED_LIBS AND NOT DEFINED CMAKE_INSTALL_RPATH)
    file(RELATIVE_PATH to_libraries ${directory} ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(${target} PROPERTIES INSTALL_RPATH "$ORIGIN/${to_libraries}")
  endif()
endfunction()

get_property(ptlink_libraries GLOBAL PROPERTY PTLINK_LIBRARIES)
foreach(library IN LISTS ptlink_libraries)
  ptlink_set_rpath(${library} ${CMAKE_INSTALL_FULL_LIBDIR})
  ptlink_install_pkg_config(${library})
endforeach()
install(TARGETS ${ptlink_libraries} EXPORT ptlink-targets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

install(DIRECTORY include/ptlink ${PROJECT_BINARY_DIR}/include/ptlink
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
if(ptlink_asio_fetched)  # The public headers include it, and the system has none.
  install(DIRECTORY ${ptlink_asio_directory}/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}
          FILES_MATCHING PATTERN *.hpp PATTERN *.ipp)
endif()

if(TARGET ptlink_tool)
  ptlink_set_rpath(ptlink_tool ${CMAKE_INSTALL_FULL_BINDIR})
  install(TARGETS ptlink_tool)
endif()
include(${CMAKE_CURRENT_LIST_DIR}/InstallDocs.cmake)

set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/ptlink)
install(EXPORT ptlink-targets NAMESPACE ptlink:: DESTINATION ${package_directory})
configure_package_config_file(cmake/ptlink-config.cmake.in package/ptlink-config.cmake
                              INSTALL_DESTINATION ${package_directory})
write_basic_package_version_file(package/ptlink-config-version.cmake
                                 COMPATIBILITY SameMajorVersion)
install(FILES cmake/Asio.cmake
              ${PROJECT_BINARY_DIR}/package/ptlink-config.cmake
              ${PROJECT_BINARY_DIR}/package/ptlink-config-version.cmake
        DESTINATION ${package_directory})
