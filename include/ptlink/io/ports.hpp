#pragma once

#include <string>
#include <vector>

namespace ptlink {

/// A serial device of this computer. May gain fields at the end.
struct PortInfo {
  /// What to pass to a client: "/dev/ttyUSB0" or "COM3".
  std::string device;

  /// Other paths to it that survive replugging, the best first. Linux only.
  std::vector<std::string> stable_names;

  /// The adapter's maker and product, or else its driver; may be empty. The adapter supplies this
  /// text, so escape it before printing.
  std::string description;

  bool operator==(const PortInfo&) const = default;
};

/// The serial devices present now, in natural order (COM3 before COM12). It opens none, and leaves
/// out what it cannot read. Empty on systems other than Linux and Windows. Thread-safe.
std::vector<PortInfo> list_ports();

}  // namespace ptlink
