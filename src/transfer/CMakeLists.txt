target_sources(ptlink_ptlink PRIVATE backup.cpp codec.cpp items.cpp refusal.cpp)
