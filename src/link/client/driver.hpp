#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <optional>
#include <thread>

#include <asio/executor_work_guard.hpp>
#include <asio/io_context.hpp>

namespace ptlink::client {
inline namespace asio_copy {

/// An `io_context` that is always run by exactly one thread, or about to be.
///
/// A caller that waits runs it, so a request costs no hop between threads. Once no call has come
/// for a moment, a keeper thread takes over until the next one.
class Driver {
 public:
  using TimePoint = std::chrono::steady_clock::time_point;

  Driver();
  Driver(const Driver&) = delete;
  Driver& operator=(const Driver&) = delete;
  ~Driver();

  asio::io_context::executor_type executor() { return context_.get_executor(); }

  /// Returns once a handler has set `done`, or `deadline` has passed. Any thread may call it.
  void wait(const std::atomic<bool>& done, std::optional<TimePoint> deadline) noexcept;

 private:
  void keep();
  void run_one(std::unique_lock<std::mutex>& lock, std::optional<TimePoint> deadline);

  asio::io_context context_;
  asio::executor_work_guard<asio::io_context::executor_type> work_;

  std::mutex mutex_;
  std::condition_variable handler_ran_;
  std::condition_variable keeper_needed_;
  std::uint64_t calls_ = 0;
  int callers_ = 0;
  bool running_ = false;
  bool keeper_parked_ = false;
  bool stopping_ = false;
  std::thread keeper_;
};

/// Takes any timeout: one that is negative, or `milliseconds::max()`.
Driver::TimePoint deadline_after(std::chrono::milliseconds timeout);

}  // namespace asio_copy
}  // namespace ptlink::client
