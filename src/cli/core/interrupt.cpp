#include "cli/core/interrupt.hpp"

#include <utility>

namespace ptlink::cli {

Interrupt::Guard::Guard(Interrupt& interrupt, std::function<void()> reaction)
    : interrupt_{interrupt} {
  const std::scoped_lock lock{interrupt_.reactions_mutex_};
  interrupt_.guarded_ = true;
  reaction_ = interrupt_.reactions_.insert(interrupt_.reactions_.begin(), std::move(reaction));
  if (interrupt_.requested()) {
    (*reaction_)();
  }
}

Interrupt::Guard::~Guard() {
  const std::scoped_lock lock{interrupt_.reactions_mutex_};
  interrupt_.reactions_.erase(reaction_);
}

bool Interrupt::request() {
  const std::scoped_lock reactions_lock{reactions_mutex_};
  {
    const std::scoped_lock lock{request_mutex_};
    if (std::exchange(requested_, true)) {
      return guarded_;
    }
  }
  request_made_.notify_all();
  for (const std::function<void()>& reaction : reactions_) {
    reaction();
  }
  return guarded_;
}

bool Interrupt::requested() const {
  const std::scoped_lock lock{request_mutex_};
  return requested_;
}

void Interrupt::wait() const {
  std::unique_lock lock{request_mutex_};
  request_made_.wait(lock, [this] { return requested_; });
}

bool Interrupt::wait_for(std::chrono::nanoseconds time) const {
  std::unique_lock lock{request_mutex_};
  return request_made_.wait_for(lock, time, [this] { return requested_; });
}

}  // namespace ptlink::cli
