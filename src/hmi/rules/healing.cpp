// Finding out that the terminal's memory was wiped, and filling it again.

#include <algorithm>
#include <utility>

#include "hmi/rules/rules.hpp"

namespace ptlink::hmi {

void Rules::begin_round(TimePoint now) {
  constexpr std::chrono::seconds interval{3};
  round_due_ = now + interval;
  ++rounds_;
  round_needs_ping_ = true;
  read_back_due_ = true;
  // On a crowded line, a check that started afresh each round would never end.
  if (!checking_) {
    begin_check();
  }
  if (wiring_.has_screen()) {
    doubt(wiring_.screen());
  }
  retry_next_fault();
}

void Rules::begin_check() {
  checking_ = true;
  witnesses_.begin_check(stamp_);
}

void Rules::suspect(std::size_t slot, const Raw& raw, Stamp asked) {
  slots_[slot].shown = raw;
  slots_[slot].suspect = asked;
  suspects_.add(slot);
  witnesses_.remove(slot);
  begin_check();
}

void Rules::judge_suspects() {
  if (!checking_ || witnesses_.unheard(suspects_.front().has_value())) {
    return;
  }
  checking_ = false;
  witnesses_.end_check();
  const bool only_one = suspects_.front() && !suspects_.after(*suspects_.front());
  while (const std::optional<std::size_t> slot = suspects_.front()) {
    suspects_.remove(*slot);
    Slot& state = slots_[*slot];
    const Raw raw = *state.shown;
    unannounced_.insert_or_assign(*slot, raw);
    if (looks_wiped(*slot, only_one)) {
      state.unproven_for = every_sync;
      ++setbacks_;
    } else if (raw != state.wanted) {
      take_entry(*slot, raw);
    }
    know(*slot, raw, std::exchange(state.suspect, std::nullopt).value());
    review(*slot, backlog_);
  }
}

void Rules::note_answer(TimePoint now) {
  constexpr std::chrono::seconds quickest_restart{1};
  if (now - std::exchange(last_answer_, now) >= quickest_restart) {
    last_pause_ = stamp_;
  }
}

bool Rules::looks_wiped(std::size_t slot, bool only_suspect) const {
  constexpr std::uint32_t usual_start_screen = 1;
  const Slot& state = slots_[slot];
  if (witnesses_.rule_out_wipe(wiring_.span(slot).area, state.seen)) {
    return false;
  }
  if (slot == wiring_.screen()) {
    return wipe_found_ >= state.seen || state.shown->number <= usual_start_screen;
  }
  // Only a reading ever brings a polled input's zero. If it needed a witness, a switch on a panel
  // that has none could never be turned off.
  const bool watched = std::max({last_pause_, contact_lost_, wipe_found_}) < state.seen;
  return state.shown->blank() && !(wiring_.is_polled(slot) && watched && only_suspect);
}

void Rules::doubt(std::size_t slot) {
  slots_[slot].doubted = true;
  review(slot, backlog_);
}

void Rules::doubt_inputs() {
  for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
    if (wiring_.role(slot) == TagRole::input) {
      doubt(slot);
    }
  }
}

// After an outage or a wipe, no sync ends before every input has been looked at.
void Rules::start_over(TimePoint now) {
  ++setbacks_;
  backlog_.clear();  // In a queue of their own, these would cut the restore into short frames.
  for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
    forgive(slot);
    if (wiring_.role(slot) == TagRole::input) {
      slots_[slot].doubted = true;
      slots_[slot].unproven_for = every_sync;
    }
    // The screen and the buzzer may be an alarm, so they never wait behind a long restore.
    restores_.remove(slot);
    review(slot, wiring_.is_tag(slot) ? restores_ : backlog_);
  }
  if (clock_due_) {
    clock_due_ = now;
  }
}

void Rules::restore(TimePoint now) {
  wipe_found_ = stamp_;
  witnesses_.clear();
  read_back_due_ = true;
  for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
    if (Slot& state = slots_[slot]; wiring_.role(slot) == TagRole::display) {
      state.shown.reset();
      state.attempted.reset();
      state.unproven_for = every_sync;
    }
  }
  start_over(now);
}

}  // namespace ptlink::hmi
