ptlink_add_test(transfer SOURCES backup_test.cpp codec_test.cpp LIBRARIES ptlink::ptlink)
target_compile_definitions(transfer_test PRIVATE PTLINK_TRANSFER_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
