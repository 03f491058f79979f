#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include <ptlink/hmi/change.hpp>
#include <ptlink/hmi/options.hpp>
#include <ptlink/hmi/stats.hpp>
#include <ptlink/session/detail/outcome.hpp>

#include "hmi/core/listener.hpp"
#include "hmi/core/scheduler.hpp"

namespace ptlink::hmi {

/// Tells the time of day, for the changes and for the terminal's clock.
struct Calendar {
  std::function<WallTime()> now{};
  std::function<DateTime()> local{};  ///< Called only with `HmiOptions::keep_clock`.
};

/// How a command ended.
struct CommandResult {
  detail::Outcome<Reply> outcome{};
  bool acknowledged = false;  ///< Whether success proves that a write ran.
  bool damaged = false;       ///< Whether a frame was damaged or lost on the way.
  bool fenced = false;        ///< Whether it took more than one frame.
  std::optional<Duration> answer_time{};
};

/// Keeps a panel in step with its tags. Values, events, results and the time go in; commands,
/// changes and a deadline come out. One command is in flight at a time, so each is chosen as late
/// as possible. It only connects its parts, which make the decisions.
class Core {
 public:
  using Sync = hmi::Sync;

  /// `seed` picks the marker's values. Throws `Error` for a bad option.
  Core(std::shared_ptr<const TagTable> tags, const HmiOptions& options, std::uint32_t seed,
       Calendar calendar);
  Core(const Core&) = delete;
  Core& operator=(const Core&) = delete;

  // The program's side. Tags go by their number in the table.

  void set(std::size_t tag, Raw raw, TimePoint now);
  TagValue get(std::size_t tag, TimePoint now);
  bool held(std::size_t tag, TimePoint now);
  /// These throw what `Panel` throws.
  void show_screen(int screen, TimePoint now);
  void set_buzzer(Buzzer buzzer, TimePoint now);
  [[nodiscard]] std::optional<int> screen() const;

  [[nodiscard]] bool online() const { return link_.reported() == HmiStats::Link::up; }
  /// Whether the link has been reported down, and the terminal has not answered since.
  [[nodiscard]] bool offline() const { return link_error() && !link_.reachable(); }
  [[nodiscard]] const std::optional<Error>& link_error() const { return link_.error(); }
  [[nodiscard]] bool closed() const { return link_.state() == LinkState::closed; }
  /// What calls fail with once it is closed.
  [[nodiscard]] Error closed_error() const;
  /// Without the counters.
  [[nodiscard]] HmiStats stats() const;
  [[nodiscard]] bool has_pending_values() const { return store_.has_pending_values(); }

  [[nodiscard]] bool has_change() const { return !changes_.empty(); }
  std::optional<HmiChange> take_change() { return changes_.pop(); }

  Sync begin_sync() { return store_.begin_sync(); }
  /// Nothing until the sync has ended.
  std::optional<detail::Outcome<Done>> poll(Sync& sync) const;
  /// Whether the link's side should run now, because of a call above. True once.
  bool take_wake_request() { return std::exchange(wake_wanted_, false); }

  // The link's side. Call `advance` first, and `next_command` last.

  void advance(TimePoint now);
  void port_opened() { link_.port_opened(); }
  /// Also for a port that could not be opened.
  void port_lost(const Error& cause) { lose_link(cause, LinkState::no_port); }
  /// `cause` has `Errc::closed` if the program wants it, and is otherwise reported.
  void close(const Error& cause);
  void awaits_answer(std::optional<TimePoint> since) { link_.awaits_answer(since); }
  void timed_out() { link_.fell_silent(); }
  /// The command in flight is sent again, so its reply will be newer than it seemed.
  void tries_again();
  void lost_two_notifications();
  /// Any answer, also to a request of the session's own. Call it ahead of `finish`.
  void answer_came() { buttons_.answered(now_); }
  /// Give it every event ahead of a result that came later.
  void observe(const Event& event, Age age);
  /// The same for the terminal's last notification, if it may be any age.
  void observe_old(const Event& event, bool is_unheard) {
    listener_.take_old_notification(event, is_unheard, now_);
  }
  /// Ends the command in flight. It may have been cancelled.
  void finish(const CommandResult& result);

  /// Does what is due, and gives the command to run, if any.
  std::optional<AnyCommand> next_command();
  /// When to run it again, if nothing else happens.
  [[nodiscard]] std::optional<TimePoint> deadline() const;
  /// While a button is held, how long an answer may be overdue before it is asked for again.
  [[nodiscard]] std::optional<Duration> patience() const;
  /// Whether the screen has just changed, so that the terminal may be drawing it.
  [[nodiscard]] bool expects_redraw() const;

 private:
  [[nodiscard]] bool in_step(Sync& sync) const {
    return memory_.is_settled() && store_.confirms(sync);
  }
  void lose_link(const Error& cause, LinkState state);
  void succeed(const Request& request, const Reply& reply);
  void fail(const Request& request, const Error& error);
  void end_silence(const LinkMonitor::Silence& silence);
  void read_again_what_may_change();
  void do_what_is_due();
  void warn_of_slowness();
  AnyCommand start(const Request& request);

  std::function<WallTime()> wall_time_;
  Wiring wiring_;
  Timing timing_;
  ChangeQueue changes_;
  LinkMonitor link_{changes_};
  Store store_{wiring_, changes_};
  Evidence evidence_;
  MemoryCheck memory_{wiring_, store_, evidence_, changes_};
  Buttons buttons_{wiring_, timing_, link_, changes_};
  Listener listener_{wiring_, link_, store_, memory_, buttons_, changes_};
  ClockKeeper clock_;
  Scheduler scheduler_{wiring_, timing_, store_, evidence_, buttons_, clock_};

  std::vector<std::size_t> heartbeats_ = wiring_.tags_with(TagRole::heartbeat);
  Timer heartbeat_timer_{times::heartbeat};
  Timer screen_timer_{times::check};
  Timer retry_timer_{times::fault_retry};

  TimePoint now_{};
  std::optional<Request> flight_;
  std::optional<Sync> first_sync_;  // The link is first up once it has ended.
  bool idle_ = false;
  bool wake_wanted_ = false;
};

}  // namespace ptlink::hmi
