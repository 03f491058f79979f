// Commands that fail: through the link, or through a tag that the terminal does not have.

#include <utility>

#include "hmi/rules/rules.hpp"

namespace ptlink::hmi {

void Rules::on_failure(const Job& job, const Error& error, TimePoint now) {
  const bool link_failed =
      job.kind == Job::Kind::ping || error.code() == Errc::no_answer || !has_port_;
  if (link_failed) {
    lose_contact(error, now);
  } else {
    ping_due_ = now;  // It tells whether the line is to blame after all.
  }
  if (job.kind == Job::Kind::clock && !link_failed) {
    on_clock_set(error, now);
  }
  for (const std::size_t slot : job.frame.slots) {
    Slot& state = slots_[slot];
    if (wiring_.role(slot) == TagRole::button) {
      state.unproven_for = no_sync;
      continue;
    }
    // An input is read before it is written again, in case the operator has been there meanwhile.
    const bool keeps_entries = wiring_.is_tag(slot) && wiring_.role(slot) == TagRole::input;
    if (std::exchange(state.sending, false) && !keeps_entries) {
      state.shown.reset();
      state.attempted.reset();
    }
    state.doubted = true;
    if (!link_failed) {
      count_failure(slot, error);
    }
    review(slot, backlog_);
  }
}

void Rules::count_failure(std::size_t slot, const Error& error) {
  ++slots_[slot].failures;
  if (!slots_[slot].given_up()) {
    return;
  }
  witnesses_.remove(slot);
  if (faults_.emplace(slot, error).second) {
    const std::string name{wiring_.name(slot)};
    report({.kind = HmiChange::Kind::fault, .name = name, .cause = error.what()});
  }
}

void Rules::clear_failures(std::size_t slot) {
  slots_[slot].failures = 0;
  faults_.erase(slot);
}

// A slot that was given up gets one more try, and any other a clean start.
void Rules::forgive(std::size_t slot) {
  slots_[slot].failures = faults_.contains(slot) ? Slot::failures_to_give_up - 1 : 0;
}

void Rules::retry_next_fault() {
  if (faults_.empty()) {
    return;
  }
  const auto next = faults_.upper_bound(last_retried_);
  last_retried_ = (next != faults_.end() ? next : faults_.begin())->first;
  forgive(last_retried_);
  review(last_retried_, restores_);
}

void Rules::on_clock_set(const std::optional<Error>& error, TimePoint now) {
  constexpr std::chrono::minutes interval{10};
  clock_due_ = now + interval;
  if (!std::exchange(clock_refused_, error.has_value()) && error) {
    report({.kind = HmiChange::Kind::fault, .name = "the clock", .cause = error->what()});
  }
}

}  // namespace ptlink::hmi
