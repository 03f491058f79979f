#include "hmi/core/memory_check.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "base/strings.hpp"

namespace ptlink::hmi {

using Purpose = Evidence::Purpose;

void MemoryCheck::take_reading(std::size_t slot, const Raw& raw, TimePoint asked, TimePoint now) {
  const Slot& state = store_[slot];
  if (wiring_.role(slot) == TagRole::display) {
    if (evidence_.take_reading(slot, raw, asked)) {
      check_wanted_ = check_wanted_.value_or(Purpose::reading);
    }
    return;
  }
  const bool is_surprise = state.shown && !store_.explains(slot, raw);
  const bool lacks_write =
      state.expected() != nullptr && !store_.expects(slot, raw) && state.notified < state.written;
  const bool may_be_entry = !is_surprise && (lacks_write || state.heard_of);
  const TimePoint seen_before = state.seen;
  store_.read(slot, raw, asked);
  if (may_be_entry && state.differs()) {
    store_.warn_of_covered_entry(slot);  // Or the write was lost.
  }
  if (seen_before < part_of(slot).lost_at && state.wanted && restore_cause_) {
    if (state.differs()) {
      put_back(slot, now);
    }
  } else if (is_surprise) {
    store_.open_reading(slot, asked);
    readings_.push_back(
        {.slot = slot, .raw = raw, .seen_before = seen_before, .asked = asked, .found = now});
    check_wanted_ = check_wanted_.value_or(Purpose::reading);
  }
}

void MemoryCheck::overtake_readings(std::size_t slot) {
  if (put_back_.erase(slot) > 0) {
    store_.close_reading(slot);
  }
  drop_readings_if([slot](const OpenReading& reading) { return reading.slot == slot; });
}

void MemoryCheck::drop_readings_if(const std::function<bool(const OpenReading&)>& is_meant) {
  for (const OpenReading& reading : std::exchange(readings_, {})) {
    if (is_meant(reading)) {
      store_.close_reading(reading.slot);
    } else {
      readings_.push_back(reading);
    }
  }
}

void MemoryCheck::note_silence(const LinkMonitor::Silence& silence, TimePoint now) {
  for (Part* const part : {&words_, &tables_}) {
    std::optional<Gap>& gap = part->gap;
    gap = {.from = gap ? gap->from : silence.from,
           .to = now,
           .link_was_down = silence.link_was_down || (gap && gap->link_was_down)};
  }
  check_wanted_ = Purpose::silence;
  checking_ = false;
  unread_ = wiring_.inputs();
  unread_since_ = now;
}

bool MemoryCheck::update(TimePoint now) {
  begin_check_if_due(now);
  while (!evidence_.loss() && checking_ && evidence_.check_is_over()) {
    end_check();
    begin_check_if_due(now);
  }
  std::optional<Evidence::Loss> loss = evidence_.loss();
  const bool all_is_known = !loss && knows_all_inputs();
  if (all_is_known && all_inputs_went_blank()) {
    loss = {"all inputs were blank after a silence, so the terminal lost its memory"};
  }
  if (loss) {
    restore(*loss, now);
    return true;
  }
  // What the other inputs hold may yet show a loss.
  while (!readings_.empty() && readings_.front().checked &&
         (all_is_known || !gap_before(readings_.front()))) {
    judge(readings_.front());
    readings_.pop_front();
  }
  if (all_is_known) {
    close_gaps();
    report_restore();
  }
  return false;
}

bool MemoryCheck::is_settled() const {
  return !words_.gap && !tables_.gap && !restore_cause_ && !store_.any_on_test();
}

// Since the last silence or loss, each has been read, and has had its check if it needs one.
bool MemoryCheck::knows_all_inputs() {
  const auto is_read = [this](std::size_t slot) {
    return store_[slot].seen >= unread_since_ || store_.faults().at_fault(slot);
  };
  while (!unread_.empty() && is_read(unread_.back())) {
    unread_.pop_back();
  }
  const auto awaits_check = [this](const OpenReading& reading) {
    return !reading.checked && gap_before(reading);
  };
  return unread_.empty() && !evidence_.follows_silence() &&
         std::ranges::none_of(readings_, awaits_check);
}

void MemoryCheck::begin_check_if_due(TimePoint now) {
  if (checking_ || (!check_wanted_ && now < evidence_.check_began() + times::check)) {
    return;
  }
  TimePoint from = evidence_.check_began();
  for (const OpenReading& reading : readings_) {
    from = std::min(from, reading.seen_before);
  }
  evidence_.begin_check(std::exchange(check_wanted_, std::nullopt).value_or(Purpose::routine), from,
                        now);
  checking_ = true;
}

// A reference speaks only for the readings that came before it.
void MemoryCheck::end_check() {
  checking_ = false;
  evidence_.end_check();
  for (OpenReading& reading : readings_) {
    if (!reading.checked && reading.found <= evidence_.check_began()) {
      reading.checked = true;
      reading.intact = evidence_.vouches(wiring_.in_tables(reading.slot), reading.seen_before);
    }
  }
  for (const bool tables : {false, true}) {
    std::optional<Gap>& gap = (tables ? tables_ : words_).gap;
    if (gap && evidence_.vouches(tables, gap->from)) {
      gap.reset();
    }
  }
}

std::optional<MemoryCheck::Gap> MemoryCheck::gap_before(const OpenReading& reading) const {
  const std::optional<Gap>& gap = part_of(reading.slot).gap;
  return gap && !reading.intact && reading.seen_before < gap->to ? gap : std::nullopt;
}

bool MemoryCheck::all_inputs_went_blank() const {
  const auto went_blank = [this](const OpenReading& reading) {
    return wiring_.is_tag(reading.slot) && reading.raw.blank() && gap_before(reading);
  };
  const auto is_filled = [this](std::size_t slot) {
    const std::optional<Raw>& shown = store_[slot].shown;
    return wiring_.is_tag(slot) && shown && !shown->blank();
  };
  return std::ranges::count_if(readings_, went_blank) >= 2 &&
         std::ranges::none_of(wiring_.inputs(), is_filled);
}

void MemoryCheck::judge(const OpenReading& reading) {
  const std::optional<Gap> gap = gap_before(reading);
  const bool is_blank = wiring_.is_blank(reading.slot, reading.raw);
  if (store_[reading.slot].wanted == reading.raw) {
    store_.close_reading(reading.slot);
    return;
  }
  if (!reading.intact && (is_blank || gap)) {
    changes_.warn(
        Warning::no_evidence,
        fmt::format("nothing shows whether the operator or a restart changed {}; give the "
                    "panel a marker{}",
                    quote(wiring_.name(reading.slot)),
                    wiring_.in_tables(reading.slot) ? " in a numeral" : ""));
  }
  if (is_blank && gap && gap->link_was_down && store_[reading.slot].wanted) {
    restore_cause_ = "values went blank while the link was down, probably through a restart";
    put_back(reading.slot, reading.found);
  } else {
    store_.enter(reading.slot, reading.raw, Origin::read, reading.found, reading.asked);
  }
  store_.close_reading(reading.slot);
}

// The write waits for the report, so that nothing is written over in silence.
void MemoryCheck::put_back(std::size_t slot, TimePoint found) {
  if (put_back_.insert(slot).second) {
    store_.open_reading(slot, long_ago);
  }
  put_back_at_ = found;
}

// With no evidence either way, writing the displays again does no harm.
void MemoryCheck::close_gaps() {
  if (!words_.gap && !tables_.gap) {
    return;
  }
  for (std::size_t slot = 0; slot < wiring_.size(); ++slot) {
    const std::optional<Gap>& gap = part_of(slot).gap;
    if (wiring_.role(slot) == TagRole::display && gap && gap->link_was_down &&
        gap->from != long_ago) {
      store_.forget(slot);
    }
  }
  words_.gap.reset();
  tables_.gap.reset();
}

void MemoryCheck::restore(const Evidence::Loss& loss, TimePoint now) {
  const auto is_lost = [&](std::size_t slot) {
    return !loss.only_tables || wiring_.in_tables(slot);
  };
  for (std::size_t slot = 0; slot < wiring_.size(); ++slot) {
    if (wiring_.role(slot) == TagRole::display && is_lost(slot)) {
      store_.forget(slot);
    }
  }
  store_.start_afresh();
  for (const OpenReading& reading : readings_) {
    if (is_lost(reading.slot)) {
      put_back(reading.slot, now);
    }
  }
  put_back_at_ = now;
  drop_readings_if([&](const OpenReading& reading) { return is_lost(reading.slot); });
  evidence_.start_afresh();
  restore_cause_ = loss.cause;
  unread_ = wiring_.inputs();
  unread_since_ = now;
  checking_ = false;
  tables_ = {.lost_at = now};
  if (loss.only_tables) {
    check_wanted_ = Purpose::silence;  // The marker may have gone too.
  } else {
    words_ = {.lost_at = now};
    check_wanted_.reset();
    evidence_.renew_marker();
  }
}

void MemoryCheck::report_restore() {
  if (!restore_cause_) {
    return;
  }
  HmiChange change{.kind = ChangeKind::restored,
                   .cause = std::exchange(restore_cause_, std::nullopt).value()};
  for (const std::size_t tag : wiring_.tags()->listed()) {
    if (put_back_.contains(tag)) {
      change.inputs.push_back(wiring_.tag(tag).name);
    }
  }
  for (const std::size_t slot : std::exchange(put_back_, {})) {
    store_.close_reading(slot);
  }
  changes_.push(std::move(change), put_back_at_);
}

}  // namespace ptlink::hmi
