#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <string>

#include "link/session/host_line.hpp"
#include "transfer/session/habits.hpp"
#include "transfer/session/listener.hpp"

namespace ptlink::transfer {

/// Carries out one plan, from `x` to `y`: what to send, when, and how long to wait.
///
/// Whether `}` is due after each packet, each screen or only at the end, a terminal that wants one
/// stops sending. But a slow one stops too, and an early `}` may end its answer. So a read sends
/// `}` only after the long wait, until it has seen the terminal wait for one at such a place.
class Exchange {
 public:
  /// Sends nothing before `advance`. `idle_at` is that of the exchange before.
  Exchange(ExchangePlan plan, const Options& options, Habits& habits, session::HostLine& line,
           session::TimePoint idle_at);

  /// Bytes have come, and `mid_frame` says whether they left a frame unfinished.
  void hear_bytes(bool mid_frame);
  void hear(const wire::Message& message);
  void hear_damage();

  /// Acts on what was heard and on the time, and sends what is due.
  void advance();
  /// Sends `y` at once if it is owed. The exchange then only waits for the line to fall silent.
  void abort();

  /// When to call `advance` next. Set until the exchange is over.
  [[nodiscard]] std::optional<session::TimePoint> deadline() const;
  /// Whether the wait for the terminal has run out.
  [[nodiscard]] bool overdue() const;
  /// When all that was sent will have left.
  [[nodiscard]] session::TimePoint idle_at() const { return idle_at_; }
  [[nodiscard]] bool over() const { return phase_ == Phase::over && outbox_.empty(); }
  [[nodiscard]] bool answer_begun() const { return !listener_.transcript().copies.empty(); }

  /// The progress, if it has changed since the last call. It counts this exchange's bytes alone.
  std::optional<Progress> take_progress();
  /// Call once, when it is over.
  Transcript finish();

 private:
  enum class Phase {
    talking,
    draining,  // The terminal may still be sending, and that must not pass for the next answer.
    over,
  };

  void on_data(const wire::Message& message);
  void learn_pause(const wire::Message& message);
  void on_acknowledge();
  void on_timeout();
  void prompt();
  void leave(Phase next);
  void send_due();
  void send(const wire::Message& message);

  [[nodiscard]] bool writing() const { return !plan_.packets.empty(); }
  [[nodiscard]] bool write_is_acknowledged() const;
  [[nodiscard]] bool spoilt() const;
  [[nodiscard]] Habits::Place place() const;
  [[nodiscard]] bool may_be_whole() const;
  [[nodiscard]] bool terminal_waits() const;
  [[nodiscard]] session::Duration quiet_before_prompt() const;
  [[nodiscard]] session::Duration allowance() const;
  [[nodiscard]] std::optional<session::TimePoint> send_at() const;
  [[nodiscard]] std::optional<session::TimePoint> prompt_at() const;
  [[nodiscard]] session::TimePoint give_up_at() const;

  ExchangePlan plan_;
  const Options& options_;
  Habits& habits_;
  session::HostLine& line_;
  Listener listener_;
  Phase phase_ = Phase::talking;
  bool progressed_ = true;

  std::deque<wire::Message> outbox_;
  bool entered_ = false;  // `x` has been sent, and `y` has not.
  std::size_t packets_sent_ = 0;
  std::size_t acknowledgements_ = 0;
  bool acknowledged_ = false;

  session::TimePoint idle_at_;
  std::optional<session::TimePoint> enter_at_;  // Until `x` is sent.
  session::TimePoint waiting_since_;
  session::TimePoint last_byte_at_;
  bool mid_frame_ = false;
  std::size_t frames_heard_ = 0;

  bool prompt_owed_ = false;
  bool prompted_ = false;  // Since the last sound frame with data.
  int reminders_ = 0;
  bool ended_by_silence_ = false;
};

}  // namespace ptlink::transfer
