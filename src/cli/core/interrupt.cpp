#include "cli/core/interrupt.hpp"

#include <utility>

namespace ptlink::cli {

Interrupt::Guard::Guard(Interrupt& interrupt, std::function<void()> reaction, Turn turn)
    : interrupt_{interrupt} {
  const std::scoped_lock reactions_lock{interrupt_.reactions_mutex_};
  interrupt_.guarded_ = true;
  reaction_ =
      interrupt_.reactions_.emplace(interrupt_.reactions_.begin(), turn, std::move(reaction));
  std::unique_lock lock{interrupt_.request_mutex_};
  interrupt_.patient_guards_ += turn == Turn::second ? 1 : 0;
  if (interrupt_.requests_ >= static_cast<int>(turn)) {
    lock.unlock();
    reaction_->second();
  }
}

Interrupt::Guard::~Guard() {
  const std::scoped_lock lock{interrupt_.reactions_mutex_, interrupt_.request_mutex_};
  interrupt_.patient_guards_ -= reaction_->first == Turn::second ? 1 : 0;
  interrupt_.reactions_.erase(reaction_);
}

bool Interrupt::request() {
  const std::scoped_lock reactions_lock{reactions_mutex_};
  std::unique_lock lock{request_mutex_};
  const int number = ++requests_;
  lock.unlock();
  request_made_.notify_all();
  for (const auto& [turn, reaction] : reactions_) {
    if (static_cast<int>(turn) == number) {
      reaction();
    }
  }
  return guarded_;
}

bool Interrupt::requested() const {
  const std::scoped_lock lock{request_mutex_};
  return requests_ > 0;
}

bool Interrupt::awaits_second() const {
  const std::scoped_lock lock{request_mutex_};
  return requests_ == 1 && patient_guards_ > 0;
}

void Interrupt::wait() const {
  std::unique_lock lock{request_mutex_};
  request_made_.wait(lock, [this] { return requests_ > 0; });
}

bool Interrupt::wait_for(std::chrono::nanoseconds time) const {
  std::unique_lock lock{request_mutex_};
  return request_made_.wait_for(lock, time, [this] { return requests_ > 0; });
}

}  // namespace ptlink::cli
