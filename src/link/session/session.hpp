#pragma once

#include <algorithm>
#include <deque>
#include <list>
#include <optional>
#include <string_view>
#include <utility>

#include <ptlink/session/detail/outcome.hpp>

#include "base/error_text.hpp"
#include "link/session/event_queue.hpp"
#include "link/session/machine.hpp"

namespace ptlink::session {

using detail::Cancellation;
using detail::Outcome;
using detail::Ticket;

/// Specialise with `using Type = ...`: the protocol's session, constructible from its options and a
/// random `std::uint32_t`.
template <typename Protocol>
struct SessionFor;

/// What the sessions of all protocols share: the queue of commands, cancellation, events, the link
/// state and the heartbeat. `Job` is the protocol's record of a command in progress.
template <typename Protocol, typename Job>
class Session : public Machine {
 public:
  using Request = typename Protocol::Request;
  using Reply = typename Protocol::Reply;
  using Event = typename Protocol::Event;

  struct Finished {
    Ticket ticket{};
    Outcome<Reply> outcome{};
  };

  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  /// Every ticket comes out of `take_finished` exactly once. Zero is not a valid one.
  void submit(Ticket ticket, Request request, TimePoint now) {
    line_.set_now(now);
    try {
      jobs_.push_back({ticket, plan(std::move(request))});
    } catch (const Error& error) {
      finished_.push_back({ticket, {.error = error}});
      return;
    }
    const auto pending = std::ssize(jobs_) - (probing_ ? 1 : 0);
    if (closed_by_) {
      drop(std::prev(jobs_.end()), *closed_by_);
    } else if (pending > line_.options().max_commands) {
      drop(std::prev(jobs_.end()), plain_error(Errc::queue_full));
    } else {
      step();
    }
  }

  void cancel(Ticket ticket, Cancellation cancellation, TimePoint now) {
    line_.set_now(now);
    const auto entry = std::ranges::find(jobs_, ticket, &Entry::ticket);
    if (entry != jobs_.end() && (cancellation == Cancellation::always || !has_effect(entry->job))) {
      drop(entry, plain_error(std::make_error_code(std::errc::operation_canceled)));
      step();
    }
  }

  std::optional<Finished> take_finished() {
    if (finished_.empty()) {
      return std::nullopt;
    }
    std::optional<Finished> finished{std::move(finished_.front())};
    finished_.pop_front();
    return finished;
  }

  std::optional<Event> take_event() { return events_.pop(); }

  void opened(TimePoint now) final {
    line_.set_now(now);
    line_.opened();
    closed_by_.reset();
    suspended_ = false;
    gave_up_ = false;
    quiet_since_ = now;
    on_opened();
    // An open port proves nothing; the link is up once the device answers.
    if (!up_ && jobs_.empty() && !probe()) {
      device_heard();
    }
    step();
  }

  void not_opened(const Error& cause, TimePoint now) final {
    line_.set_now(now);
    line_.note(cause.what());
  }

  void closed(const Error& cause, TimePoint now) final {
    line_.set_now(now);
    closed_by_ = cause;
    while (!jobs_.empty()) {
      drop(jobs_.begin(), cause);
    }
    on_closed();
    if (cause.code() != Errc::closed) {
      line_.output().clear();
      line_.note(cause.what());
      device_silent();
    }
  }

  void suspended(TimePoint now) final {
    line_.set_now(now);
    suspended_ = true;
    on_closed();
    line_.output().clear();
  }

  void received(std::string_view bytes, TimePoint now) final {
    line_.set_now(now);
    bytes = line_.accept(bytes);
    if (!bytes.empty()) {
      on_bytes(bytes);
    }
    step();
  }

  void wake(TimePoint now) final {
    line_.set_now(now);
    step();
  }

  void tick(TimePoint now) final {
    line_.set_now(now);
    line_.listened_until_now();
    step();
  }

  [[nodiscard]] std::optional<TimePoint> deadline() const final {
    return has_port() ? earliest(next_deadline(), heartbeat_due()) : std::nullopt;
  }

  [[nodiscard]] bool gave_up() const final { return gave_up_; }
  [[nodiscard]] bool link_up() const final { return up_; }
  HostLine& line() final { return line_; }
  [[nodiscard]] const HostLine& line() const { return line_; }

 protected:
  struct Entry {
    Ticket ticket;
    Job job;
  };
  using Jobs = std::list<Entry>;

  Session(const SerialSettings& serial, const LinkOptions& options)
      : line_{serial, options}, events_{options.max_events, line_.counters()} {}

  /// Checks a command whole. Throws `Error`.
  virtual Job plan(Request request) = 0;
  /// The outcome of a job that ends early, whether or not it has started. It is erased next.
  virtual Outcome<Reply> abandon(Job& job, const Error& cause) = 0;
  /// Whether the job may have changed something at the device by now.
  [[nodiscard]] virtual bool has_effect(const Job& job) const = 0;
  /// What the heartbeat sends, if the protocol has such a thing.
  [[nodiscard]] virtual std::optional<Request> heartbeat_request() const = 0;

  /// Whether the device has shown that it is alive, although the heartbeat has just failed.
  [[nodiscard]] virtual bool still_answers() const { return false; }

  virtual void on_opened() = 0;
  virtual void on_bytes(std::string_view bytes) = 0;
  /// Stops waiting for answers. A job that is left starts its request again after `on_opened`.
  virtual void on_closed() = 0;
  /// The port was lost or the device fell silent, so what was learnt of it may no longer hold.
  virtual void on_link_down() {}
  /// Acts on deadlines that have passed, and sends what is due. Called after every input.
  virtual void advance() = 0;
  [[nodiscard]] virtual std::optional<TimePoint> next_deadline() const = 0;

  Jobs& jobs() { return jobs_; }
  [[nodiscard]] const Jobs& jobs() const { return jobs_; }

  void finish(typename Jobs::iterator entry, Outcome<Reply> outcome) {
    if (entry->ticket != heartbeat_ticket) {
      finished_.push_back({entry->ticket, std::move(outcome)});
    } else {
      probing_ = false;
      quiet_since_ = line_.now();
      if (!closed_by_ && outcome.code() == ErrorKind::no_link && !still_answers()) {
        device_silent();
      }
    }
    jobs_.erase(entry);
  }

  /// Ends a job early.
  void drop(typename Jobs::iterator entry, const Error& cause) {
    finish(entry, abandon(entry->job, cause));
  }

  /// Lets all the other jobs go first.
  void give_way(typename Jobs::iterator entry) { jobs_.splice(jobs_.end(), jobs_, entry); }

  /// Call for every sound frame.
  void device_heard() {
    quiet_since_ = line_.now();
    gave_up_ = false;
    loss_reported_ = false;
    if (!std::exchange(up_, true)) {
      events_.push_link({.up = true});
    }
  }

  void device_silent() {
    gave_up_ = true;
    if (std::exchange(up_, false)) {
      events_.push_link({.up = false});
      events_.mark_lost({});
      on_link_down();
    }
  }

  void deliver(Event event) {
    loss_reported_ = false;
    events_.push(std::move(event));
  }

  /// One `EventsLost` stands for all that happens until the device is heard again.
  void report_loss(EventsLost loss = {}) {
    if (up_ && !std::exchange(loss_reported_, true)) {
      events_.mark_lost(loss);
    }
  }

 private:
  static constexpr Ticket heartbeat_ticket{0};

  static Error plain_error(std::error_code code) { return Error{code, error_text(code)}; }

  [[nodiscard]] bool has_port() const { return !closed_by_ && !suspended_; }

  void step() {
    if (!has_port()) {
      return;
    }
    advance();
    if (const auto due = heartbeat_due(); due && *due <= line_.now()) {
      quiet_since_ = line_.now();
      probe();
      advance();
    }
  }

  bool probe() {
    std::optional<Request> request = heartbeat_request();
    if (request) {
      jobs_.push_back({heartbeat_ticket, plan(std::move(*request))});
      probing_ = true;
    }
    return probing_;
  }

  [[nodiscard]] std::optional<TimePoint> heartbeat_due() const {
    if (line_.options().heartbeat == Duration::zero() || !jobs_.empty()) {
      return std::nullopt;
    }
    return quiet_since_ + line_.options().heartbeat;
  }

  HostLine line_;
  EventQueue<Event> events_;
  Jobs jobs_;
  std::deque<Finished> finished_;
  std::optional<Error> closed_by_ = plain_error(Errc::closed);
  TimePoint quiet_since_;
  bool suspended_ = false;
  bool up_ = true;
  bool probing_ = false;
  bool gave_up_ = false;
  bool loss_reported_ = false;
};

}  // namespace ptlink::session
