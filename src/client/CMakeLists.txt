target_sources(ptlink_ptlink PRIVATE
  connection.cpp
  connection_port.cpp
  driver.cpp
  memory_link_client.cpp)
