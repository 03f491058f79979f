#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <string_view>
#include <utility>

#include <asio/any_io_executor.hpp>
#include <asio/steady_timer.hpp>

#include <ptlink/client/detail/completion.hpp>

#include "base/error_text.hpp"
#include "link/io/port.hpp"
#include "link/session/machine.hpp"
#include "link/session/reconnection.hpp"
#include "link/session/timeout_guard.hpp"

namespace ptlink::client {
inline namespace asio_copy {

using detail::Completion;
using detail::Outcome;

/// Runs a session over a port: reads, writes, keeps time, reopens, and calls completions in order.
///
/// One mutex guards everything. Unlike a strand, it lets a command go out on the caller's thread
/// and lets `close` finish before it returns. Completions run with the mutex released.
class Connection : public std::enable_shared_from_this<Connection> {
 public:
  explicit Connection(asio::any_io_executor executor);
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  virtual ~Connection();

  void close();
  Counters counters();
  bool link_up();
  [[nodiscard]] const asio::any_io_executor& executor() const { return executor_; }

 protected:
  /// Opens the port for `session`, which must last as long as this. Throws `Error`.
  void start(std::string_view port, session::Machine& session);
  /// The same, but it opens the port like a lost one, and throws only if the name is malformed.
  void start_in_background(std::string_view port, session::Machine& session);

  /// Calls `action` with the time and the mutex held, then does what the session asks for.
  template <typename Action>
  void act(Action action) {
    const std::scoped_lock lock{mutex_};
    const session::TimePoint now = std::chrono::steady_clock::now();
    action(now);
    settle(now);
    post_delivery();
  }

  // These are called with the mutex held.
  [[nodiscard]] bool is_closed() const { return port_ == nullptr; }

  /// Enqueues a completion.
  template <typename Value>
  void complete(std::unique_ptr<Completion<Value>> completion, Outcome<Value> outcome) {
    ready_.push_back(std::make_unique<ReadyWith<Value>>(std::move(completion), std::move(outcome)));
  }

  template <typename Value>
  void fail(std::unique_ptr<Completion<Value>> completion, std::error_code code) {
    complete<Value>(std::move(completion), {.error = Error{code, error_text(code)}});
  }

  /// Enqueues every completion whose outcome is known.
  virtual void collect() = 0;
  /// Enqueues every completion that is left, since none will ever get its outcome.
  virtual void collect_all() = 0;

 private:
  /// A completion with its outcome.
  class Ready {
   public:
    virtual ~Ready() = default;
    virtual void run() = 0;
  };

  template <typename Value>
  class ReadyWith final : public Ready {
   public:
    ReadyWith(std::unique_ptr<Completion<Value>> completion, Outcome<Value> outcome)
        : completion_{std::move(completion)}, outcome_{std::move(outcome)} {}

    void run() override { completion_->complete(std::move(outcome_)); }

   private:
    std::unique_ptr<Completion<Value>> completion_;
    Outcome<Value> outcome_;
  };

  class Lifeline;
  static constexpr std::size_t read_size = 2048;
  // A driver's buffer is rarely full and a deadline rarely passes, so those waits poll.
  static constexpr std::chrono::milliseconds poll_interval{2};

  std::shared_ptr<Lifeline> lifeline();
  void abandon();

  // Opening and closing the port, in connection_port.cpp.
  std::unique_ptr<io::Port> port_for(std::string_view name, session::HostLine& line) const;
  void attach(std::unique_ptr<io::Stream> stream, session::TimePoint now);
  void detach();
  void lose(const Error& cause, session::TimePoint now);
  void lose(std::error_code reason, session::TimePoint now);
  [[nodiscard]] std::optional<session::TimePoint> renewal_due() const;
  void renew_if_wedged(session::TimePoint now);
  void reopen();
  void on_reopened(std::unique_ptr<io::Stream> stream, const std::optional<Error>& error);
  void drain();
  std::error_code read_waiting();

  void start_read();
  void post_read();
  void on_read(std::uint64_t generation, std::error_code error, std::size_t size);
  void on_timer();
  void on_overdue(session::TimePoint now);

  void settle(session::TimePoint now);
  std::error_code write_output();
  [[nodiscard]] std::size_t unsent() const { return unwritten_ + stream_->queued_output(); }
  void arm_timer(session::TimePoint now);

  void deliver(std::unique_lock<std::mutex>& lock);
  void post_delivery();

  asio::any_io_executor executor_;
  std::mutex mutex_;
  std::weak_ptr<Lifeline> lifeline_;
  bool abandoned_ = false;

  session::Machine* session_ = nullptr;
  std::unique_ptr<io::Port> port_;
  std::unique_ptr<io::Stream> stream_;
  // Tells a read of this stream from one of an earlier stream.
  std::atomic<std::uint64_t> generation_ = 0;
  std::array<char, read_size> input_{};
  // The size of a read whose handler waits for the mutex. `drain` holds that, and needs the bytes.
  std::atomic<std::size_t> arrived_ = 0;
  bool reading_ = false;
  std::size_t unwritten_ = 0;  // What the driver had no room for.

  asio::steady_timer timer_;
  std::optional<session::TimePoint> armed_;
  session::TimeoutGuard timeout_guard_;

  session::Reconnection reconnection_;
  std::optional<session::TimePoint> reopen_at_;
  session::TimePoint renewable_from_ = session::TimePoint::min();
  bool renewing_ = false;
  std::uint64_t timeouts_seen_ = 0;
  std::uint64_t frames_at_open_ = 0;

  std::deque<std::unique_ptr<Ready>> ready_;
  bool delivering_ = false;
  bool delivery_posted_ = false;
};

}  // namespace asio_copy
}  // namespace ptlink::client
