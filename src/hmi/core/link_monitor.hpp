#pragma once

#include <optional>
#include <string>

#include <ptlink/hmi/stats.hpp>
#include <ptlink/protocol/error.hpp>

#include "hmi/core/change_queue.hpp"
#include "hmi/core/timing.hpp"

namespace ptlink::hmi {

/// From the worst to the best.
enum class LinkState {
  closed,
  no_port,
  down,    ///< The terminal is not there, or not in RUN mode. A ping ends it.
  behind,  ///< What arrives may have waited for seconds. A ping from after that ends it.
  silent,  ///< A request has timed out, as during a redraw. Any answer ends it.
  up,
};

/// Follows the state of the link, and tells the program of it.
class LinkMonitor {
 public:
  /// A time in which the terminal was not heard, and may have restarted.
  struct Silence {
    TimePoint from{};
    bool link_was_down = false;
  };

  explicit LinkMonitor(ChangeQueue& changes) : changes_{changes} {}

  [[nodiscard]] LinkState state() const { return state_; }
  [[nodiscard]] bool has_port() const { return state_ > LinkState::no_port; }
  [[nodiscard]] bool reachable() const { return state_ > LinkState::down; }
  [[nodiscard]] bool was_ever_reachable() const { return last_answer_ != long_ago; }
  /// What the program has been told.
  [[nodiscard]] HmiStats::Link reported() const { return reported_; }
  [[nodiscard]] const std::optional<Error>& error() const { return error_; }
  /// While it is set, only a ping may go, and not before then.
  [[nodiscard]] std::optional<TimePoint> ping_due() const { return ping_due_; }

  /// Why a press is late that was made at some time since `time`. Nothing if it counts.
  [[nodiscard]] std::optional<std::string> lateness_since(TimePoint time) const;

  /// Call it first, whenever the core runs. The wall clock also runs while the computer sleeps.
  /// Returns whether the process has been paused.
  bool advance(TimePoint now, WallTime wall);

  void port_opened();
  /// `state` is `down` or worse.
  void fail(const Error& cause, LinkState state);
  /// Since when an answer has been due, if one is.
  void awaits_answer(std::optional<TimePoint> since);
  void fell_silent();
  /// A request has failed, and the link may be to blame.
  void ask_for_ping() { ping_due_ = now_; }
  /// Gives the silence that the answer has ended, if any.
  std::optional<Silence> answered(TimePoint asked, bool is_ping);
  void note_damage(bool damaged);
  void report_up();

 private:
  void fall_behind(std::string cause);

  ChangeQueue& changes_;
  LinkState state_ = LinkState::no_port;
  HmiStats::Link reported_ = HmiStats::Link::starting;
  std::optional<Error> error_;

  TimePoint now_{};
  WallTime wall_{};
  TimePoint last_answer_ = long_ago;  // Before any silence that is not over.
  std::optional<TimePoint> awaited_since_;
  Duration slept_{};  // Since then.
  std::optional<TimePoint> ping_due_;

  // When it was last down or behind, and why.
  TimePoint lapse_ = long_ago;
  std::string lapse_cause_ = "the link was not up yet";

  int requests_ = 0;  // Both are counted in batches.
  int damaged_ = 0;
};

}  // namespace ptlink::hmi
