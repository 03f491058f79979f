target_sources(ptlink_ptlink PRIVATE
  port.cpp
  port_list.cpp
  tcp_address.cpp
  tcp_connector.cpp)

if(WIN32)
  target_sources(ptlink_ptlink PRIVATE
    windows/errors.cpp
    windows/port_list.cpp
    windows/serial.cpp
    windows/socket.cpp)
else()
  target_sources(ptlink_ptlink PRIVATE
    posix/errors.cpp
    posix/line_settings.cpp
    posix/port_list.cpp
    posix/serial.cpp
    posix/socket.cpp)
endif()
