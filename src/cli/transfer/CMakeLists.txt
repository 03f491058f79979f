target_sources(ptlink_cli PRIVATE commands.cpp explain.cpp terminal.cpp)
