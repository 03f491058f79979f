#pragma once

#include <chrono>
#include <cstddef>
#include <string>

namespace ptlink {

/// The parity bit of each character.
enum class Parity { none, even, odd };

/// How each end holds the other back.
enum class FlowControl {
  none,
  rts_cts,   ///< "RS/CS" in the terminal's menu.
  xon_xoff,  ///< Text then cannot hold the bytes 0x11 and 0x13.
};

/// The settings of the serial line, which must match the device's. Over TCP they describe the line
/// behind the server, and serve to check text and to compute deadlines.
struct SerialSettings {
  static constexpr int default_baud = 9600;
  static constexpr int default_data_bits = 8;

  int baud = default_baud;            ///< 1200, 2400, 4800, 9600, 19200, 38400, 57600 or 115200.
  int data_bits = default_data_bits;  ///< 7 or 8.
  Parity parity = Parity::none;
  int stop_bits = 1;  ///< 1 or 2.
  FlowControl flow = FlowControl::none;

  bool operator==(const SerialSettings&) const = default;
};

/// Throws `Error` with `Errc::invalid_argument`, listing the valid choices, unless all are valid.
void check(const SerialSettings& settings);

/// How long `bytes` characters take on the line. `settings.baud` must be positive.
std::chrono::nanoseconds wire_time(const SerialSettings& settings, std::size_t bytes) noexcept;

/// "9600 8N1, no flow control".
std::string to_string(const SerialSettings& settings);

}  // namespace ptlink
