#include "link/client/driver.hpp"

#include <algorithm>

namespace ptlink::client {
inline namespace asio_copy {
namespace {

using Clock = std::chrono::steady_clock;

// The port goes unread for at most twice this: 460 bytes at 115200 baud, of the 4096 that drivers
// buffer.
constexpr std::chrono::milliseconds handover_delay{20};

// A hint of one thread saves locking. On Windows it would also let the completion port wake only
// one thread, and none while a caller that has left `wait` stays busy.
#ifdef _WIN32
constexpr int concurrency_hint = ASIO_CONCURRENCY_HINT_DEFAULT;
#else
constexpr int concurrency_hint = 1;
#endif

}  // namespace

Driver::Driver()
    : context_{concurrency_hint}, work_{context_.get_executor()}, keeper_{[this] {
        keep();
      }} {}

Driver::~Driver() {
  {
    const std::scoped_lock lock{mutex_};
    stopping_ = true;
  }
  keeper_needed_.notify_one();
  context_.stop();
  keeper_.join();
}

void Driver::wait(const std::atomic<bool>& done, std::optional<TimePoint> deadline) noexcept {
  std::unique_lock lock{mutex_};
  ++calls_;
  ++callers_;
  bool expired = false;
  while (!done && !expired) {
    expired = deadline && Clock::now() >= *deadline;
    if (!running_) {
      run_one(lock, deadline);
    } else if (deadline) {
      handler_ran_.wait_until(lock, *deadline);
    } else {
      handler_ran_.wait(lock);
    }
  }
  if (--callers_ == 0 && keeper_parked_) {
    keeper_needed_.notify_one();
  }
}

void Driver::keep() {
  std::unique_lock lock{mutex_};
  while (!stopping_) {
    const std::uint64_t calls_seen = calls_;
    keeper_needed_.wait_for(lock, handover_delay, [this] { return stopping_; });
    if (calls_ == calls_seen && callers_ > 0) {
      // One long call, such as a wait for an event: sleep until it ends.
      keeper_parked_ = true;
      keeper_needed_.wait(lock, [this] { return stopping_ || callers_ == 0; });
      keeper_parked_ = false;
      continue;
    }
    while (!stopping_ && calls_ == calls_seen) {
      run_one(lock, std::nullopt);
    }
  }
}

void Driver::run_one(std::unique_lock<std::mutex>& lock, std::optional<TimePoint> deadline) {
  running_ = true;
  lock.unlock();
  if (!deadline) {
    context_.run_one();
  } else if (context_.run_one_until(*deadline) == 0) {
    // A deadline in the past runs nothing, yet input may be waiting.
    context_.poll_one();
  }
  lock.lock();
  running_ = false;
  handler_ran_.notify_all();
}

Driver::TimePoint deadline_after(std::chrono::milliseconds timeout) {
  constexpr std::chrono::milliseconds forever = std::chrono::years{100};
  return Clock::now() + std::clamp(timeout, {}, forever);
}

}  // namespace asio_copy
}  // namespace ptlink::client
