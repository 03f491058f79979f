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
  const TimePoint seen_before = state.seen;
  store_.read(slot, raw, asked);
  if (seen_before < lost_at_ && state.wanted) {
    if (state.differs()) {
      put_back_.insert(slot);
    }
  } else if (is_surprise) {
    open({.slot = slot, .raw = raw, .seen_before = seen_before, .asked = asked, .found = now});
  }
}

void MemoryCheck::question_screen(const Raw& raw, TimePoint seen_before, TimePoint now) {
  open({.slot = wiring_.screen(),
        .raw = raw,
        .origin = Origin::notified,
        .seen_before = seen_before,
        .asked = now,
        .found = now});
}

void MemoryCheck::drop_readings(std::size_t slot) {
  for (std::size_t count = std::erase_if(
           readings_, [slot](const OpenReading& reading) { return reading.slot == slot; });
       count > 0; --count) {
    store_.close_reading(slot);
  }
}

void MemoryCheck::note_silence(const LinkMonitor::Silence& silence, TimePoint now) {
  for (std::optional<Gap>& gap : gaps_) {
    gap = {.from = gap ? gap->from : silence.from,
           .to = now,
           .link_was_down = silence.link_was_down || (gap && gap->link_was_down)};
  }
  check_wanted_ = Purpose::silence;
  checking_ = false;
}

bool MemoryCheck::update(TimePoint now) {
  begin_check_if_due(now);
  while (!evidence_.loss() && checking_ && evidence_.check_is_over()) {
    end_check();
    begin_check_if_due(now);
  }
  std::optional<std::string> loss = evidence_.loss();
  const bool all_is_known = !checking_ && !store_.reads().front();
  if (!loss && all_is_known && all_inputs_went_blank()) {
    loss = "all inputs were blank after a silence, so the terminal lost its memory";
  }
  if (loss) {
    restore(*loss, now);
  }
  // What the other inputs hold may yet show a loss.
  while (!readings_.empty() && readings_.front().checked &&
         (all_is_known || !gap_before(readings_.front()))) {
    judge(readings_.front());
    readings_.pop_front();
  }
  if (all_is_known) {
    close_gaps();
  }
  report_restore();
  return loss.has_value();
}

bool MemoryCheck::is_settled() const {
  return !gaps_.front() && !gaps_.back() && !restore_cause_ && !store_.any_on_test();
}

void MemoryCheck::open(OpenReading reading) {
  store_.open_reading(reading.slot, reading.asked);
  readings_.push_back(std::move(reading));
  check_wanted_ = check_wanted_.value_or(Purpose::reading);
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
    std::optional<Gap>& gap = gaps_.at(tables ? 1 : 0);
    if (gap && evidence_.vouches(tables, gap->from)) {
      gap.reset();
    }
  }
}

std::optional<MemoryCheck::Gap> MemoryCheck::gap_before(const OpenReading& reading) const {
  const std::optional<Gap>& gap = gaps_.at(wiring_.in_tables(reading.slot) ? 1 : 0);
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
  const bool is_read = reading.origin == Origin::read;
  if (store_[reading.slot].wanted == reading.raw) {
    store_.close_reading(reading.slot);
    return;
  }
  if (is_read && !reading.intact && (is_blank || gap)) {
    changes_.warn(
        Warning::no_evidence,
        fmt::format("nothing shows whether the operator or a restart changed {}; give the "
                    "panel a marker{}",
                    quote(wiring_.name(reading.slot)),
                    wiring_.in_tables(reading.slot) ? " in a numeral" : ""));
  }
  if (is_read && is_blank && gap && gap->link_was_down && store_[reading.slot].wanted) {
    restore_cause_ = "values went blank while the link was down, probably through a restart";
    put_back_.insert(reading.slot);
  } else {
    store_.enter(reading.slot, reading.raw, reading.origin, reading.found, reading.asked);
  }
  store_.close_reading(reading.slot);
}

// With no evidence either way, writing the displays again does no harm.
void MemoryCheck::close_gaps() {
  const auto is_unknown = [this](bool tables) {
    const std::optional<Gap>& gap = gaps_.at(tables ? 1 : 0);
    return gap && gap->link_was_down && gap->from != long_ago;
  };
  for (std::size_t slot = 0; (is_unknown(false) || is_unknown(true)) && slot < wiring_.size();
       ++slot) {
    if (wiring_.role(slot) == TagRole::display && is_unknown(wiring_.in_tables(slot))) {
      store_.forget(slot);
    }
  }
  gaps_ = {};
}

void MemoryCheck::restore(std::string cause, TimePoint now) {
  lost_at_ = now;
  restore_cause_ = std::move(cause);
  unread_since_loss_ = wiring_.inputs();
  for (std::size_t slot = 0; slot < wiring_.size(); ++slot) {
    if (wiring_.role(slot) == TagRole::display) {
      store_.forget(slot);
    }
  }
  store_.start_afresh();
  for (const OpenReading& reading : std::exchange(readings_, {})) {
    store_.close_reading(reading.slot);
  }
  evidence_.start_afresh();
  gaps_ = {};
  check_wanted_.reset();
  checking_ = false;
}

// Only once every input has been read is it known which of them are put back.
void MemoryCheck::report_restore() {
  const auto is_done = [this](std::size_t slot) {
    return store_[slot].seen >= lost_at_ || store_.faults().at_fault(slot);
  };
  while (!unread_since_loss_.empty() && is_done(unread_since_loss_.back())) {
    unread_since_loss_.pop_back();
  }
  if (!restore_cause_ || !unread_since_loss_.empty()) {
    return;
  }
  HmiChange change{.kind = ChangeKind::restored,
                   .cause = std::exchange(restore_cause_, std::nullopt).value()};
  for (const std::size_t tag : wiring_.tags()->listed()) {
    if (put_back_.contains(tag)) {
      change.inputs.push_back(wiring_.tag(tag).name);
    }
  }
  put_back_.clear();
  changes_.push(std::move(change));
}

}  // namespace ptlink::hmi
