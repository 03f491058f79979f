target_sources(ptlink_ptlink PRIVATE codec.cpp items.cpp refusal.cpp)
