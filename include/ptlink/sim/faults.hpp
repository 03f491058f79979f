#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string_view>

namespace ptlink::sim {

/// Which way bytes travel.
enum class Direction { to_device, to_host };

/// What can happen to one frame. May gain values.
enum class Fault {
  // In either direction.
  drop_byte,      ///< One byte vanishes.
  corrupt_byte,   ///< One byte has a bit flipped, or becomes NUL as after a parity error.
  insert_byte,    ///< A random byte appears.
  delay_byte,     ///< The line pauses for `Faults::delay` inside the frame.
  drop_frame,     ///< The whole frame vanishes.
  corrupt_frame,  ///< A run of bytes becomes random, which an 8-bit sum can miss.
  insert_frame,   ///< A garbled frame comes first.
  delay_frame,    ///< The frame, and all behind it, wait for `Faults::delay`.

  // To a frame on its way to the host.
  late_reply,           ///< A reply, and all behind it, wait for `Faults::lateness`.
  drop_part,            ///< One frame of a split reply vanishes.
  notify_inside_reply,  ///< A notification comes between the frames of a split reply.

  // To a frame on its way to the device.
  notify_before_reply,  ///< A notification crosses the command.
  stray_error,          ///< The device first reports a line error: `ER 11`, or 12 from an NS.
  truncate,             ///< The frame loses its end, and nothing follows until the device gives up.
  power_cycle,          ///< The device is off for `Faults::outage`, from just after the frame.
  hang_up,              ///< The port is gone for `Faults::outage`, from just after the frame.
};

/// How bad a line is. Each rate is the chance, 0 to 1, that the `Fault` of its name strikes a frame
/// that it applies to. At most one strikes a frame, so their sum is at most 1. The same seed and
/// traffic give the same faults on every platform. May gain fields at the end.
struct Faults {
  static constexpr std::chrono::milliseconds default_delay{50};
  static constexpr std::chrono::milliseconds default_lateness{1500};
  static constexpr std::chrono::milliseconds default_outage{500};

  std::uint64_t seed = 1;
  /// Confines the rates, not `echo` or `noise`, to frames that travel this way.
  std::optional<Direction> only{};

  double drop_byte = 0;
  double corrupt_byte = 0;
  double insert_byte = 0;
  double delay_byte = 0;
  double drop_frame = 0;
  double corrupt_frame = 0;
  double insert_frame = 0;
  double delay_frame = 0;
  double late_reply = 0;
  double drop_part = 0;
  double notify_inside_reply = 0;
  double notify_before_reply = 0;
  double stray_error = 0;
  double truncate = 0;
  double power_cycle = 0;
  double hang_up = 0;

  /// The host gets its own bytes back, as from a two-wire adapter.
  bool echo = false;
  /// Random bytes a second that reach the host, without end, while the line is otherwise idle. At
  /// most 1,000,000.
  int noise = 0;

  /// The lengths of the faults; 0 to a day.
  std::chrono::milliseconds delay = default_delay;
  std::chrono::milliseconds lateness = default_lateness;
  std::chrono::milliseconds outage = default_outage;
};

/// Throws `Error` with `Errc::invalid_argument`, naming the field, unless all are within limits.
void check(const Faults& faults);

/// The name of the value: "drop_byte".
std::string_view to_string(Fault fault) noexcept;

}  // namespace ptlink::sim
