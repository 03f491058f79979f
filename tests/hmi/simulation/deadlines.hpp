#pragma once

#include <chrono>
#include <map>
#include <vector>

#include "hmi/simulation/record.hpp"

namespace ptlink::test::promises {

/// What the promises allow after a restart, besides wire and answer time.
inline constexpr std::chrono::seconds healing_time{5};

/// Whether the line was calm in `interval` and for `healing_time` before, and the link up at first.
/// A restore may be under way.
bool undisturbed(const Record& record, Interval interval);

/// Whether the marker was in place by `time`, and speaks for the area of `track`.
bool marker_vouches(const Record& record, const Track& track, Time time);

/// By when things are due. Wire times come from the sizes of the protocol's frames, and not from
/// what the host sent. A time that does not come in the episode is `never`.
class Deadlines {
 public:
  /// The start, a loss or a trouble, and when all is right again unless another comes first.
  struct Upset {
    Interval lasts{};
    Time healed{};
  };

  /// `record` must outlive it.
  explicit Deadlines(const Record& record);

  [[nodiscard]] const std::vector<Upset>& upsets() const { return upsets_; }
  /// When `length` has first passed, from `time` on, with every upset healed.
  [[nodiscard]] Time after_steady(Time time, Duration length) const;
  /// When a write that became due at `time` has been done, however busy the line is.
  [[nodiscard]] Time written(Time time) const { return after_steady(time, longest_wait_); }
  /// When an entry that was made at `time` has been found.
  [[nodiscard]] Time found(Time time) const { return after_steady(time, search_time_); }
  /// When any tag that changed at `time` has been read, and written again.
  [[nodiscard]] Time eventually(Time time) const { return after_steady(time, slow_round_); }
  /// The time that the line needs in `interval` for new values, proofs of holds, and polling.
  [[nodiscard]] Duration other_work(Interval interval) const;

  /// Whether the loss of the time `loss` changed the marker, or a display that had long been right
  /// and that the program left alone until `until`.
  [[nodiscard]] bool evident(Time loss, Time until) const { return evidence_.at(loss) >= until; }

 private:
  [[nodiscard]] Duration write_time(const Track& track, bool joined) const;
  [[nodiscard]] Time healed_from(Time time) const;
  void measure_tags();
  void list_upsets();

  const Record& record_;
  Duration restore_time_{};
  Duration longest_wait_{};
  Duration search_time_{};
  Duration slow_round_{};
  std::vector<Upset> upsets_;
  std::map<Time, Time> evidence_;
};

}  // namespace ptlink::test::promises
