#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "hmi/core/framer.hpp"
#include "hmi/core/timing.hpp"

namespace ptlink::hmi {

/// Reads some of the tags round and round.
class Poll {
 public:
  struct Pace {
    int share = 0;  ///< It takes one part of the line in so many. With 0, a round is not spread.
    /// If set, a numeral counts as at most this many bytes of the line's time, whatever its width.
    std::optional<int> bytes_per_numeral{};
    Duration shortest_round = times::usual_round;
  };

  /// `filter` passes those of `slots` that take part for now, and no other slot.
  Poll(const Timing& timing, std::vector<std::size_t> slots, Framer::Filter filter, Pace pace)
      : timing_{timing}, slots_{std::move(slots)}, filter_{std::move(filter)}, pace_{pace} {}

  [[nodiscard]] bool is_empty() const { return slots_.empty(); }
  [[nodiscard]] TimePoint due() const { return is_empty() ? TimePoint::max() : due_; }
  [[nodiscard]] bool between_rounds() const { return next_ == slots_.size(); }
  /// Begins a new round at once.
  void hurry();

  /// The frame that is due, if any. Call `sent` if it goes.
  std::optional<Frame> next(const Framer& framer, TimePoint now);
  void sent(const Frame& frame, TimePoint now);

  /// The frames of a whole round.
  [[nodiscard]] std::vector<Frame> round(const Framer& framer) const;

 private:
  /// The place in `slots_` of the first that takes part, and is not below `slot`.
  [[nodiscard]] std::size_t place_from(std::size_t slot) const;
  [[nodiscard]] Duration pause_after(const Frame& frame) const;

  const Timing& timing_;
  std::vector<std::size_t> slots_;
  Framer::Filter filter_;
  Pace pace_;
  std::size_t next_ = slots_.size();
  TimePoint due_{};
  TimePoint round_began_{};
};

}  // namespace ptlink::hmi
