target_sources(ptlink_cli PRIVATE backup.cpp history.cpp items.cpp restore.cpp explain.cpp terminal.cpp)
