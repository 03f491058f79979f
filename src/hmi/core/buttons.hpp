#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "hmi/core/change_queue.hpp"
#include "hmi/core/link_monitor.hpp"
#include "hmi/core/timing.hpp"
#include "hmi/core/wiring.hpp"

namespace ptlink::hmi {

/// Reports each press that it learns of, as a press or as late, and each release.
///
/// A button is held for as long as two proofs are recent: a read that found its bit on, and a ping,
/// since a terminal may answer reads outside RUN. A proof dates from its request.
class Buttons {
 public:
  struct Proof {
    std::optional<std::size_t> button{};  ///< Nothing for the ping.
    TimePoint asked{};
  };

  Buttons(const Wiring& wiring, const Timing& timing, const LinkMonitor& link, ChangeQueue& changes)
      : wiring_{wiring}, timing_{timing}, link_{link}, changes_{changes} {}

  [[nodiscard]] bool held(std::size_t button) const { return holds_.contains(button); }
  [[nodiscard]] bool any_held() const { return !holds_.empty(); }
  /// The oldest first. Buttons that one read has proven share theirs.
  [[nodiscard]] std::vector<Proof> proofs() const;
  /// When the first button runs out of proof.
  [[nodiscard]] std::optional<TimePoint> expiry() const;

  /// The terminal says that this very switch has changed.
  void notified(std::size_t button, bool down, bool may_be_repeat, TimePoint now);
  /// A reply, or the notification of a whole word, shows the switch as it was after `asked`.
  void seen(std::size_t button, bool down, Origin origin, TimePoint asked, TimePoint now);
  /// Call it for each answer, ahead of `seen`. No notification can still wait behind an earlier
  /// one.
  void answered(TimePoint now);
  /// Call it after each notification. `RR` can no longer bring those before it.
  void end_notification() { repeatable_ = just_read_; }
  /// A release that the session took for a repeat is new to us. A second copy may follow.
  void released_at_some_time(std::size_t button, TimePoint now);
  void prove_running(TimePoint asked);

  /// Lets go of those whose proof has run out, and returns whether there were any.
  bool expire(TimePoint now);
  void let_go_of_all(std::string_view reason);

 private:
  struct Switch {
    std::optional<bool> down{};
    TimePoint up_at = long_ago;
    TimePoint notified_at = long_ago;
  };

  struct Hold {
    TimePoint on{};
    TimePoint running{};
  };

  void find_down(std::size_t button, Origin origin, TimePoint time);
  void find_up(std::size_t button, Origin origin, TimePoint time);
  void press(std::size_t button, Origin origin, std::optional<std::string> lateness, TimePoint now);
  void release(std::size_t button, Origin origin, std::string_view reason = {},
               std::optional<TimePoint> time = {});

  const Wiring& wiring_;
  const Timing& timing_;
  const LinkMonitor& link_;
  ChangeQueue& changes_;
  std::map<std::size_t, Switch> switches_;
  std::map<std::size_t, Hold> holds_;
  // The latest answer showed these changed. Their notifications may have had to wait for it.
  std::set<std::size_t> just_read_;
  // Their last change is known, and `RR` may yet bring its notification.
  std::set<std::size_t> repeatable_;
  std::set<std::size_t> unreported_;  // Found down. They count as late unless they are notified.
};

}  // namespace ptlink::hmi
