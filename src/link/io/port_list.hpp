#pragma once

#include <filesystem>
#include <vector>

#include <ptlink/io/ports.hpp>

namespace ptlink::io {

/// The system's serial devices, in any order. Each platform has its own definition.
std::vector<PortInfo> find_ports();

/// The serial devices that `root`/sys and `root`/dev describe, in any order. POSIX only.
std::vector<PortInfo> find_sysfs_ports(const std::filesystem::path& root);

/// Orders by name, with a trailing number taken by value.
void sort_naturally(std::vector<PortInfo>& ports);

}  // namespace ptlink::io
