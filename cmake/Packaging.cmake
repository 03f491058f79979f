# `cpack` makes one package with the tool, the libraries, the headers and the docs.

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set(CPACK_GENERATOR DEB)
else()
  set(CPACK_GENERATOR ZIP)
endif()
set(CPACK_PACKAGE_VENDOR "The ptlink authors")
set(CPACK_PACKAGE_CONTACT "The ptlink authors")
set(CPACK_PACKAGE_DESCRIPTION "A C++20 library, a command-line tool and a simulator for Omron's
memory link protocol, on a serial line or through a serial device server.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_SOURCE_IGNORE_FILES "/[.]git" "^${PROJECT_SOURCE_DIR}/build")
set(CPACK_STRIP_FILES TRUE)
set(CPACK_VERBATIM_VARIABLES TRUE)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION comm)
# dpkg-shlibdeps adds what the binaries need; this is for compiling against the libraries.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS TRUE)
if(NOT PTLINK_PROTOCOL_ONLY)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libasio-dev (>= 1:1.22)")
endif()
# These let the loader, and the builds of other packages, find the shared libraries.
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/deb/triggers)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION TRUE)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS TRUE)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/deb/layout.cmake)

include(CPack)
