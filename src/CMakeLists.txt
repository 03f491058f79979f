configure_file(version.hpp.in ${PROJECT_BINARY_DIR}/include/ptlink/version.hpp @ONLY)

# The directories below add their sources to these libraries.
ptlink_add_library(protocol)  # Memory link, without any I/O.
if(NOT PTLINK_PROTOCOL_ONLY)
  ptlink_add_library(ptlink)  # The clients.
  target_link_libraries(ptlink_ptlink PUBLIC ptlink::protocol ptlink::asio)
  ptlink_add_client_parts(ptlink_ptlink ptlink)
  configure_file(asio_version.hpp.in
                 ${PROJECT_BINARY_DIR}/include/ptlink/client/detail/asio_version.hpp @ONLY)
  ptlink_add_library(sim)  # Simulated terminals, and serving them.
  target_link_libraries(ptlink_sim PUBLIC ptlink::protocol ptlink::ptlink PRIVATE ptlink::asio)
  ptlink_use_own_asio(ptlink_sim)
endif()

add_subdirectory(base)
add_subdirectory(link)
add_subdirectory(memory_link)
add_subdirectory(panel)
if(NOT PTLINK_PROTOCOL_ONLY)
  add_subdirectory(hmi)
  add_subdirectory(transfer)
  add_subdirectory(k7)
  add_subdirectory(c)
endif()
if(PTLINK_BUILD_TOOL)
  add_subdirectory(cli)
endif()
