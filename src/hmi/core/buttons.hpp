#pragma once

#include <cstddef>
#include <map>
#include <optional>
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
  /// Returns whether it must be read once more.
  [[nodiscard]] bool seen(std::size_t button, bool down, Origin origin, TimePoint asked,
                          TimePoint now);
  void prove_running(TimePoint asked);

  /// Lets go of those whose proof has run out, and returns whether there were any.
  bool expire(TimePoint now);
  void let_go_of_all(std::string_view reason);

 private:
  enum class Level {
    unknown,
    up,
    just_found,  // By the latest reading. A notification that waited for the reply may follow.
    found,
    down,  // Notified, or down from the start.
  };

  struct Switch {
    Level level = Level::unknown;
    TimePoint up_at = long_ago;
    TimePoint notified_at = long_ago;
    bool owes_report = false;  // It was found down, and that is not reported yet.
    bool owes_release =
        false;  // The terminal has yet to notify the end of a press that we know of.
  };

  struct Hold {
    TimePoint on{};
    TimePoint running{};
  };

  void find_down(std::size_t button, Origin origin, TimePoint now);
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
};

}  // namespace ptlink::hmi
