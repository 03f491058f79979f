#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include <ptlink/link/printing.hpp>

namespace ptlink::k7 {

/// What a PLC's program is doing. May gain values.
enum class Mode { unknown, run, stop, pause, debug };

/// A PLC's answer to `ReadStatus`. The layout differs between models and the manuals leave the mode
/// bits open, so `bytes` has the last word. May gain fields at the end.
struct Status {
  static constexpr std::size_t size = 20;
  using Bytes = std::array<std::uint8_t, size>;

  Bytes bytes{};                   ///< As the PLC sent them.
  int cpu_type = 0;                ///< Byte 4.
  std::string_view cpu{};          ///< The name of that type, such as "K80S"; empty if it has none.
  int version_major = 0;           ///< The high digit of byte 5.
  int version_minor = 0;           ///< Its low digit.
  Mode mode = Mode::unknown;       ///< From byte 7; `unknown` unless exactly one mode bit is set.
  bool local_connection = false;   ///< Bit 0 of byte 9.
  bool remote_connection = false;  ///< Bit 1 of byte 9.

  bool operator==(const Status&) const = default;
};

/// "unknown", "run", "stop", "pause" or "debug".
std::string_view to_string(Mode mode) noexcept;

// These print a `Status`.
using ptlink::operator<<;
using ptlink::to_string;

}  // namespace ptlink::k7

namespace ptlink::detail {

std::string text_of(Printing printing, const k7::Status& status);

}  // namespace ptlink::detail
