#pragma once

#include <chrono>
#include <optional>

#include <ptlink/panel/areas.hpp>
#include <ptlink/protocol/numeral.hpp>
#include <ptlink/sim/device.hpp>

namespace ptlink::sim {

/// A terminal's calendar clock, and the numeral entries that show and set it.
class TerminalClock {
 public:
  /// Throws `Error` if there is no such time.
  TerminalClock(const DateTime& start, NumeralCoding coding);

  [[nodiscard]] static bool owns(int entry) noexcept;

  void advance(Time now);
  [[nodiscard]] const DateTime& time() const noexcept { return time_; }

  /// The entries that set the clock read as zero.
  [[nodiscard]] Numeral read(int entry) const;
  /// Ignores a write to a reading, and a setting with a field out of range.
  void write(int entry, Numeral value);

 private:
  void add(std::chrono::seconds elapsed);

  // Held as fields, since it may be 31 February between the two writes that set it.
  DateTime time_;
  std::chrono::weekday weekday_;
  NumeralCoding coding_;
  Time now_{};
  std::optional<Time> last_tick_;
};

}  // namespace ptlink::sim
