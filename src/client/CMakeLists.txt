target_sources(ptlink_ptlink PRIVATE
  connection.cpp
  driver.cpp
  memory_link_client.cpp)
