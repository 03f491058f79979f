#include "link/io/port_list.hpp"

#include <algorithm>
#include <fstream>
#include <string>
#include <system_error>

namespace ptlink::io {
namespace {

namespace fs = std::filesystem;

/// Sorted. Devices come and go meanwhile, so an error just ends the list.
std::vector<fs::path> entries_of(const fs::path& directory) {
  std::vector<fs::path> entries;
  std::error_code error;
  for (fs::directory_iterator entry{directory, error}; !error && entry != fs::directory_iterator{};
       entry.increment(error)) {
    entries.push_back(entry->path());
  }
  std::ranges::sort(entries);
  return entries;
}

/// Empty if it leads nowhere.
fs::path target_of(const fs::path& link) {
  std::error_code ignored;
  return fs::canonical(link, ignored);
}

std::string read_attribute(const fs::path& file) {
  std::ifstream input{file};
  std::string line;
  std::getline(input, line);
  return line;
}

std::string driver_of(const fs::path& device) {
  return target_of(device / "driver").filename().string();
}

std::string describe_hardware(const fs::path& device) {
  // A USB tty hangs one or two levels below the device that has the strings. Higher up is the hub.
  for (const fs::path& usb : {device.parent_path(), device.parent_path().parent_path()}) {
    const std::string product = read_attribute(usb / "product");
    if (!product.empty()) {
      std::string maker = read_attribute(usb / "manufacturer");
      return maker.empty() ? product : maker.append(" ").append(product);
    }
    if (!read_attribute(usb / "idVendor").empty()) {
      break;
    }
  }
  // Since Linux 6.5 two generic devices stand between a UART and its tty.
  const std::string driver = driver_of(device);
  return driver == "port" ? driver_of(device.parent_path().parent_path()) : driver;
}

std::vector<std::string> stable_names_of(const fs::path& node, const fs::path& root) {
  std::vector<std::string> names;
  for (const char* const directory : {"dev/serial/by-id", "dev/serial/by-path"}) {
    for (const fs::path& link : entries_of(root / directory)) {
      if (target_of(link) == target_of(node)) {
        names.push_back(link.string());
      }
    }
  }
  return names;
}

}  // namespace

std::vector<PortInfo> find_sysfs_ports(const fs::path& root) {
  std::vector<PortInfo> ports;
  for (const fs::path& tty : entries_of(root / "sys/class/tty")) {
    const fs::path device = target_of(tty / "device");  // Consoles and ptys have none.
    const fs::path node = root / "dev" / tty.filename();
    // The kernel makes a fixed number of ttyS devices; those without a UART have type 0.
    const bool phantom = read_attribute(tty / "type") == "0";
    if (!device.empty() && !phantom && !target_of(node).empty()) {
      ports.push_back({.device = node.string(),
                       .stable_names = stable_names_of(node, root),
                       .description = describe_hardware(device)});
    }
  }
  return ports;
}

std::vector<PortInfo> find_ports() {
  return find_sysfs_ports("/");
}

}  // namespace ptlink::io
