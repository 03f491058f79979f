#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include <ptlink/io/ports.hpp>

namespace ptlink::cli {

/// What the tool needs from the process around it. Tests supply their own.
struct Process {
  /// Writes UTF-8 at once, with no buffering. A copy may still be blocked when the tool
  /// returns, as one of `input` may.
  using Writer = std::function<std::error_code(std::string_view text)>;

  Writer output;
  Writer errors;
  /// Waits for more of standard input, and returns nothing at its end. Throws
  /// `std::system_error` if it cannot be read. A copy may still be waiting
  /// when the tool returns, so it must own what it reads from.
  std::function<std::string()> input;
  bool errors_to_terminal = false;
  std::string port_variable;  ///< The value of PTLINK_PORT.
  std::function<std::vector<PortInfo>()> serial_devices = list_ports;
  /// Whether standard output is known to have lost its reader. Only a write tells on Windows.
  std::function<bool()> output_abandoned = [] {
    return false;
  };
};

}  // namespace ptlink::cli
