#pragma once

#include <cstddef>
#include <optional>

#include <ptlink/protocol/serial_settings.hpp>

#include "hmi/rules/framer.hpp"
#include "link/session/time.hpp"

namespace ptlink::hmi {

using session::Duration;
using session::TimePoint;

/// Reads some of the tags round and round, with a small share of the line.
class Sweep {
 public:
  struct Pace {
    static constexpr int usual_catch_up = 500;

    int share = 1;  ///< It takes one part of the line in so many.
    /// If set, a numeral counts as at most this many bytes of the line's time, whatever its width.
    std::optional<int> bytes_per_numeral{};
    Duration shortest_round = std::chrono::seconds{1};
    /// A frame that had to wait its turn does not put off the next, unless it waited longer.
    Duration most_to_catch_up = std::chrono::milliseconds{usual_catch_up};
  };

  Sweep(const SerialSettings& serial, Pace pace) : serial_{serial}, pace_{pace} {}

  [[nodiscard]] TimePoint due() const { return due_; }

  /// The next frame of the first `tags` slots that pass `filter`, or nothing if none does. Call it
  /// when it is due.
  std::optional<Frame> take(const Framer& framer, std::size_t tags, const Framer::Filter& filter,
                            TimePoint now);

 private:
  [[nodiscard]] Duration pause_after(const Frame& frame) const;

  SerialSettings serial_;
  Pace pace_;
  std::size_t next_ = 0;
  TimePoint due_{};
  TimePoint round_began_{};
};

}  // namespace ptlink::hmi
