#include "link/io/port_list.hpp"

#include <algorithm>
#include <string_view>
#include <tuple>

namespace ptlink {

void io::sort_naturally(std::vector<PortInfo>& ports) {
  std::ranges::sort(ports, {}, [](const PortInfo& port) {
    const std::string_view name = port.device;
    const std::string_view stem = name.substr(0, name.find_last_not_of("0123456789") + 1);
    return std::tuple{stem, name.size(), name};
  });
}

std::vector<PortInfo> list_ports() {
  std::vector<PortInfo> ports = io::find_ports();
  io::sort_naturally(ports);
  return ports;
}

}  // namespace ptlink
