#pragma once

#include <functional>
#include <optional>
#include <tuple>
#include <utility>

#include <ptlink/panel/panel.hpp>

#include "hmi/core/change_queue.hpp"
#include "hmi/core/timing.hpp"

namespace ptlink::hmi {

/// Keeps the terminal's clock at local time, if that is wanted.
class ClockKeeper {
 public:
  /// Throws `Error` if it is wanted and the model has no clock.
  ClockKeeper(bool wanted, const Panel& panel, std::function<DateTime()> local_time,
              ChangeQueue& changes)
      : wanted_{wanted}, panel_{panel}, local_time_{std::move(local_time)}, changes_{changes} {
    if (wanted) {
      std::ignore = panel.set_clock({});
    }
  }

  [[nodiscard]] bool is_due(TimePoint now) const { return wanted_ && now >= due_; }
  void set_soon() { due_ = long_ago; }

  /// A computer that has yet to learn the time may be in a year that the terminal cannot hold.
  [[nodiscard]] WriteBatch write() const {
    try {
      return WriteBatch{}.append(panel_.set_clock(local_time_()));
    } catch (const Error&) {
      return {};
    }
  }

  void finish(const std::optional<Error>& refusal, TimePoint now) {
    due_ = now + times::clock;
    if (std::exchange(refused_, refusal.has_value()) != refusal.has_value()) {
      changes_.push({.kind = refusal ? ChangeKind::fault : ChangeKind::recovered,
                     .name = "the clock",
                     .cause = refusal ? refusal->what() : ""});
    }
  }

 private:
  bool wanted_;
  const Panel& panel_;
  std::function<DateTime()> local_time_;
  ChangeQueue& changes_;
  TimePoint due_ = long_ago;
  bool refused_ = false;
};

}  // namespace ptlink::hmi
