configure_file(version.hpp.in ${PROJECT_BINARY_DIR}/include/ptlink/version.hpp @ONLY)

# ptlink::protocol: everything that does no I/O.
ptlink_add_library(protocol)
add_subdirectory(protocol)
add_subdirectory(session)
add_subdirectory(panel)
if(PTLINK_PROTOCOL_ONLY)
  return()
endif()

# ptlink::ptlink: the clients.
ptlink_add_library(ptlink)
target_link_libraries(ptlink_ptlink PUBLIC ptlink::protocol ptlink::asio)
add_subdirectory(io)
add_subdirectory(client)

add_subdirectory(sim)
add_subdirectory(transfer)
add_subdirectory(k7)
if(PTLINK_BUILD_TOOL)
  add_subdirectory(cli)
endif()
