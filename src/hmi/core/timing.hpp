#pragma once

#include <chrono>
#include <cstddef>
#include <deque>
#include <optional>

#include <ptlink/hmi/options.hpp>

#include "link/session/time.hpp"

namespace ptlink::hmi {

using session::Duration;
using session::TimePoint;

inline constexpr TimePoint long_ago = TimePoint::min();

namespace times {

using std::chrono::milliseconds;
using std::chrono::seconds;

/// A press is late once a request has been unanswered, or the process has not run, for so long.
inline constexpr seconds late{3};
/// The core runs at least this often, so that a longer gap shows that the process did not.
inline constexpr milliseconds wake{250};
/// Between pings while the link is down. A refusal comes at once, and would fill the line.
inline constexpr milliseconds reconnect{250};
/// The longest time without a request, so that no restart goes unnoticed.
inline constexpr seconds quiet{1};
/// Between checks of the memory, the screen and the RUN mode.
inline constexpr seconds check{3};
/// A value that changes again within this time is moving, and its changes are no news.
inline constexpr milliseconds moving{300};
/// Between the writes of an input that the program keeps setting to the same value.
inline constexpr seconds same_preset{3};
/// Between read-backs during a restore. Only what is confirmed can show a second loss.
inline constexpr milliseconds read_back{1500};
inline constexpr seconds fault_retry{5};
inline constexpr seconds heartbeat{1};
inline constexpr std::chrono::minutes clock{10};

// The shortest rounds of the polls.
inline constexpr milliseconds polled_button_round{100};
inline constexpr milliseconds polled_input_round{250};
inline constexpr seconds usual_round{1};

}  // namespace times

/// Fires at once, and then at its interval.
class Timer {
 public:
  explicit Timer(Duration interval) : interval_{interval} {}

  [[nodiscard]] TimePoint due() const { return due_; }
  bool fires(TimePoint now) {
    const bool is_due = now >= due_;
    due_ = is_due ? now + interval_ : due_;
    return is_due;
  }

 private:
  Duration interval_;
  TimePoint due_ = long_ago;
};

/// The one estimate of how fast the terminal answers, and the times that follow from it.
class Timing {
 public:
  /// Throws `Error` for a bad hold time.
  explicit Timing(const HmiOptions& options);

  /// How long a request took beyond its wire time.
  void note_answer(Duration time);
  /// A write that is not acknowledged needs a second request behind it.
  void note_acknowledgements(bool given) { acknowledged_ = given; }
  /// So may one that is. The first few always do, so only a longer run counts.
  void note_write(bool fenced) { fenced_writes_ = fenced ? fenced_writes_ + 1 : 0; }

  [[nodiscard]] std::optional<Duration> answer_time() const;
  /// Whether so many answers have come that one odd one does not count.
  [[nodiscard]] bool measured() const;

  [[nodiscard]] Duration wire(int bytes) const;
  /// How long a request and its answer take, if they have so many bytes together.
  [[nodiscard]] Duration read_time(int bytes) const { return wire(bytes) + answer_; }
  [[nodiscard]] Duration write_time(int bytes) const;
  /// The most bytes of a write that ends within `time`.
  [[nodiscard]] int bytes_within(Duration time) const;
  /// The most bytes of any frame, so that a press in its middle can still be held.
  [[nodiscard]] int frame_bytes() const;

  [[nodiscard]] Duration hold_time() const;
  /// How long a proof lasts, how long it takes, and when it is renewed on an idle line.
  [[nodiscard]] Duration proof_life() const;
  [[nodiscard]] Duration proof_time() const;
  [[nodiscard]] Duration proof_interval() const;
  /// The part of a proof's life that is kept for asking again, as far as the terminal allows.
  [[nodiscard]] Duration spare_time() const;
  /// How long an answer may be overdue during a hold before it counts as lost.
  [[nodiscard]] Duration patience() const;
  /// Whether a hold that needs so many proofs may let go. One button needs two.
  [[nodiscard]] bool too_slow_to_hold(std::size_t proofs = 2) const;

 private:
  SerialSettings serial_;
  Duration least_hold_time_;
  bool follows_line_;
  bool acknowledged_ = true;
  std::size_t fenced_writes_ = 0;  // In a row.
  std::deque<Duration> answers_;
  Duration answer_{};
};

}  // namespace ptlink::hmi
