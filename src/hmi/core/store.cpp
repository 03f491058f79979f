#include "hmi/core/store.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "base/ascii.hpp"
#include "base/strings.hpp"

namespace ptlink::hmi {
namespace {

constexpr std::size_t most_news = 3;
// No line loses so many writes in a row unnoticed.
constexpr std::size_t most_unconfirmed = 8;

std::size_t width_of(const Raw& raw) {
  return raw.number != 0 ? ascii::hex_width(raw.number) : raw.text.size();
}

void mark_sent(Slot& state) {
  state.unconfirmed_for = std::min(state.unconfirmed_for, std::exchange(state.unsent_for, no_sync));
}

}  // namespace

Store::Store(const Wiring& wiring, ChangeQueue& changes)
    : wiring_{wiring},
      changes_{changes},
      faults_{wiring, changes},
      slots_(wiring.size()),
      writes_{SlotQueue{wiring.size()}, SlotQueue{wiring.size()}, SlotQueue{wiring.size()}},
      reads_{wiring.size()},
      read_backs_{wiring.size()},
      on_test_{wiring.size()} {}

TagValue Store::value(std::size_t tag) const {
  const std::optional<Raw>& wanted = slots_[tag].wanted;
  if (!wanted) {
    return {};
  }
  TagValue value = decode(wiring_.tag(tag), *wanted, wiring_.options().client.charset);
  return wiring_.role(tag) != TagRole::input || fits(wiring_.tag(tag), value) ? value : TagValue{};
}

bool Store::expects(std::size_t slot, const Raw& raw) const {
  const Raw* const expected = slots_[slot].expected();
  return expected != nullptr && wiring_.shows(slot, raw, *expected);
}

bool Store::explains(std::size_t slot, const Raw& raw) const {
  const auto matches = [&](const Raw& known) {
    return wiring_.shows(slot, raw, known);
  };
  const Slot& state = slots_[slot];
  return (state.shown && matches(*state.shown)) || std::ranges::any_of(state.sent, matches);
}

const Raw& Store::value_to_write(std::size_t slot) const {
  static const Raw blank;
  const Slot& state = slots_[slot];
  if (state.on_test) {
    return *state.on_test;
  }
  const bool is_blank = state.expected() != nullptr && state.expected()->blank();
  return wiring_.needs_blank_first(slot) && !is_blank ? blank : *state.wanted;
}

std::optional<std::size_t> Store::news() const {
  const auto latest =
      std::ranges::find_if(news_, [this](std::size_t slot) { return needs_write(slot); });
  return latest != news_.end() ? std::optional{*latest} : std::nullopt;
}

bool Store::has_pending_values() const {
  return std::ranges::any_of(slots_, [](const Slot& state) {
    return state.differs() || state.forced || !state.sent.empty();
  });
}

bool Store::confirms(Sync& sync) const {
  if (std::exchange(sync.fresh_starts, fresh_starts_) != fresh_starts_) {
    sync.settled = 0;
  }
  for (; sync.settled < slots_.size(); ++sync.settled) {
    const Slot& state = slots_[sync.settled];
    const bool is_awaited = std::min(state.unsent_for, state.unconfirmed_for) <= sync.number;
    if (is_awaited && !faults_.rests(sync.settled)) {
      return false;
    }
  }
  return true;
}

bool Store::set(std::size_t slot, Raw raw, bool reachable) {
  Slot& state = slots_[slot];
  // An entry from an outage beats a preset. But the screen may be an alarm, and so always wins.
  const bool overrules =
      wiring_.role(slot) == TagRole::input && (reachable || !wiring_.is_tag(slot));
  if (state.wanted == raw) {
    // The operator may have changed it unseen, but a program may also say so in every cycle.
    const bool too_soon = reachable && now_ < state.set_again_at + times::same_preset;
    if (!overrules || too_soon || state.forced || state.writing) {
      return false;
    }
    state.set_again_at = now_;
  }
  // A lamp that follows a button may change often, and is news each time.
  const bool moves =
      now_ < std::exchange(state.set_at, now_) + times::moving && !wiring_.is_bit(slot);
  state.wanted = std::move(raw);
  state.forced = overrules;
  state.unsent_for = std::min(state.unsent_for, syncs_);
  faults_.note_new_value(slot);
  if (!reachable) {
    choose_lane(slot, Lane::restore);  // What piles up must not delay what is set later.
  } else if (moves || (wiring_.is_tag(slot) && wiring_.tag(slot).role == TagRole::heartbeat)) {
    choose_lane(slot, Lane::moving);
  } else {
    make_news(slot);
  }
  requeue(slot);
  return true;
}

// What is not taken leaves the slot different from the terminal, and so is put back.
void Store::enter(std::size_t slot, const Raw& raw, Origin origin, TimePoint time,
                  TimePoint asked) {
  Slot& state = slots_[slot];
  if (wiring_.role(slot) == TagRole::display) {
    if (state.differs()) {
      warn_of_changed_display(slot);
    }
    return;
  }
  HmiChange change = change_for(slot, raw, origin);
  if (change.kind != ChangeKind::rejected && state.set_at < asked) {
    const bool can_be_written =
        wiring_.is_tag(slot) || wiring_.can_show(static_cast<int>(raw.number));
    state.wanted = can_be_written ? std::optional{raw} : std::nullopt;
    state.forced = false;
  }
  if (origin == Origin::read) {
    unannounced_.insert_or_assign(slot, raw);
  }
  changes_.push(std::move(change), time);
  if (state.differs()) {
    make_news(slot);
  }
  requeue(slot);
}

void Store::warn_of_changed_display(std::size_t slot) {
  const std::string name{wiring_.name(slot)};
  changes_.warn(Warning::display_changed,
                fmt::format("{} was changed at the terminal, and is put back; if the operator may "
                            "change it, give it the role input",
                            quote(name)),
                name);
}

void Store::warn_of_covered_entry(std::size_t slot) {
  const std::string name{wiring_.name(slot)};
  changes_.warn(Warning::covered_entry,
                fmt::format("the program's value for {} is written over another, which the "
                            "operator may have entered",
                            wiring_.is_tag(slot) ? quote(name) : name),
                wiring_.is_tag(slot) ? name : "");
}

void Store::write_started(std::size_t slot) {
  Slot& state = slots_[slot];
  if (state.open_readings > 0 && state.sent.empty()) {
    warn_of_covered_entry(slot);  // Its report has to wait for a check of the memory.
  }
  Raw raw = value_to_write(slot);
  std::erase(state.sent, raw);
  if (state.sent.size() == most_unconfirmed) {
    state.sent.erase(state.sent.begin());
  }
  state.sent.push_back(std::move(raw));
  state.writing = true;
  state.forced = false;
  state.unread = false;
  state.refused = false;
  std::erase(news_, slot);
  requeue(slot);
}

// An acknowledgement says that the write ran. It does not say that an entry which crossed it came
// first, nor that the screen data leaves a numeral or string room for the value. A reading does.
void Store::write_ended(std::size_t slot, TimePoint started, bool acknowledged) {
  Slot& state = slots_[slot];
  state.writing = false;
  state.written = now_;
  const bool may_be_cut = wiring_.in_tables(slot) && width_of(state.sent.back()) > state.widest;
  const bool is_second_step = wiring_.needs_blank_first(slot) && !state.sent.back().blank();
  const bool must_be_sure =
      slot == wiring_.marker() || is_second_step || state.on_test || faults_.has_failed(slot);
  if (acknowledged && state.notified <= started && !may_be_cut && !must_be_sure) {
    confirm(slot, started);
    state.read_back = false;
  }
  requeue(slot);
}

void Store::refused(std::size_t slot, const Error& error) {
  Slot& state = slots_[slot];
  state.refused = true;
  state.unread = true;
  count_failure(slot, error);
  requeue(slot);
}

void Store::read(std::size_t slot, const Raw& raw, TimePoint asked) {
  Slot& state = slots_[slot];
  const Raw* const expected = state.expected();
  const bool is_expected = expects(slot, raw);
  const bool is_ours =
      wiring_.role(slot) == TagRole::display || (!state.sent.empty() && !state.differs());
  const bool is_missing = expected != nullptr && !is_expected && is_ours && !state.refused;
  if (is_expected && !state.sent.empty()) {
    state.widest = std::max(state.widest, width_of(*expected));
    confirm(slot, asked);
  } else if (!is_expected) {
    take_other_value(slot, raw);
  }
  state.seen = asked;
  state.read_back = true;
  state.unread = false;
  state.heard_of = false;
  state.refused = false;
  if (is_missing) {
    count_failure(slot, {Errc::verify_failed, "the terminal does not keep what is written"});
  } else if (!state.differs()) {
    faults_.clear(slot);
  }
  requeue(slot);
}

bool Store::notified(std::size_t slot, const Raw& raw, bool may_be_repeat) {
  Slot& state = slots_[slot];
  if (!may_be_repeat) {
    unannounced_.clear();
  } else if (unannounced_.contains(slot) && unannounced_.at(slot) == raw) {
    read_again(slot);
    return false;
  } else if (state.shown && state.sent.empty()) {
    state.sent.push_back(*state.shown);  // That may have been written after the entry.
  }
  state.shown = raw;
  state.shown_since = now_;
  state.seen = now_;
  state.notified = now_;
  state.read_back = false;
  state.forced = false;
  requeue(slot);
  return true;
}

void Store::read_again(std::size_t slot) {
  slots_[slot].unread = true;
  requeue(slot);
}

void Store::read_before_writing(std::size_t slot) {
  slots_[slot].heard_of = wiring_.role(slot) == TagRole::input && slots_[slot].shown;
  read_again(slot);
}

void Store::open_reading(std::size_t slot, TimePoint asked) {
  Slot& state = slots_[slot];
  ++state.open_readings;
  state.forced = state.forced && state.set_at >= asked;
  requeue(slot);
}

void Store::close_reading(std::size_t slot) {
  --slots_[slot].open_readings;
  requeue(slot);
}

void Store::test(std::size_t slot, const Raw& raw) {
  slots_[slot].on_test = raw;
  choose_lane(slot, Lane::changes);
  requeue(slot);
}

void Store::forget(std::size_t slot) {
  Slot& state = slots_[slot];
  state.shown.reset();
  state.sent.clear();
  state.on_test.reset();
  state.unconfirmed_for = every_sync;
  ++fresh_starts_;
  choose_lane(slot, Lane::restore);
  writes_.at(static_cast<std::size_t>(Lane::restore)).remove(slot);  // A restore starts over.
  requeue(slot);
}

void Store::link_lost() {
  for (const std::size_t slot : wiring_.inputs()) {
    Slot& state = slots_[slot];
    const bool is_unconfirmed = state.forced || (!state.sent.empty() && !state.differs());
    state.forced = slot == wiring_.screen() && is_unconfirmed;
    requeue(slot);
  }
}

void Store::start_afresh() {
  ++fresh_starts_;
  for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
    faults_.forgive(slot);
    if (wiring_.role(slot) != TagRole::display) {
      slots_[slot].unread = true;
      slots_[slot].unconfirmed_for = every_sync;
      choose_lane(slot, Lane::changes);  // Until it is put back, the operator sees a false value.
    }
    requeue(slot);
  }
}

void Store::retry_a_fault() {
  if (const std::optional<std::size_t> slot = faults_.next_to_retry()) {
    faults_.forgive(*slot);
    requeue(*slot);
  }
}

void Store::confirm(std::size_t slot, TimePoint seen) {
  Slot& state = slots_[slot];
  state.shown = std::move(state.sent.back());
  state.shown_since = state.written;
  state.seen = seen;
  state.sent.clear();
  state.on_test.reset();
  // An earlier value does not confirm the one that a restore owes.
  state.unconfirmed_for =
      state.differs() && state.unsent_for == no_sync ? state.unconfirmed_for : no_sync;
  faults_.clear(slot);
}

void Store::take_other_value(std::size_t slot, const Raw& raw) {
  Slot& state = slots_[slot];
  const bool is_first = state.expected() == nullptr && !state.wanted;
  const bool is_unchanged = state.shown == raw && std::ranges::count(state.sent, raw) == 0;
  state.shown_since = is_unchanged ? state.shown_since : now_;
  state.shown = raw;
  state.sent.clear();
  if (is_first && wiring_.role(slot) == TagRole::input) {
    take_first_value(slot, raw);
  }
}

// A number that does not fit is kept too, though not given out: a bad entry is put back to it.
void Store::take_first_value(std::size_t slot, const Raw& raw) {
  bool can_be_written = wiring_.can_show(static_cast<int>(raw.number));
  if (wiring_.is_tag(slot)) {
    HmiChange change = change_for(slot, raw, Origin::read);
    can_be_written = change.kind != ChangeKind::rejected || raw.text.empty();
    if (change.kind == ChangeKind::rejected) {
      changes_.push(std::move(change));
    }
  }
  slots_[slot].wanted = can_be_written ? std::optional{raw} : std::nullopt;
}

HmiChange Store::change_for(std::size_t slot, const Raw& raw, Origin origin) const {
  if (!wiring_.is_tag(slot)) {
    return {.kind = ChangeKind::screen, .value = raw.number, .origin = origin};
  }
  const Tag& tag = wiring_.tag(slot);
  TagValue value = decode(tag, raw, wiring_.options().client.charset);
  const ChangeKind kind = fits(tag, value) ? ChangeKind::tag : ChangeKind::rejected;
  return {.kind = kind, .name = tag.name, .value = std::move(value), .origin = origin};
}

void Store::count_failure(std::size_t slot, const Error& error) {
  faults_.count(slot, error);
  if (faults_.rests(slot)) {
    Slot& state = slots_[slot];
    state.on_test.reset();
    state.unsent_for = no_sync;
    state.unconfirmed_for = no_sync;
  }
}

// One that waits for a change to be written keeps its place.
void Store::choose_lane(std::size_t slot, Lane lane) {
  Lane& current = slots_[slot].lane;
  if (current != lane && (current == Lane::restore || !needs_write(slot))) {
    writes_.at(static_cast<std::size_t>(current)).remove(slot);
    current = lane;
  }
}

void Store::make_news(std::size_t slot) {
  choose_lane(slot, Lane::changes);
  std::erase(news_, slot);
  news_.insert(news_.begin(), slot);
  news_.resize(std::min(news_.size(), most_news));
}

bool Store::is_due_for_writing(std::size_t slot) const {
  const Slot& state = slots_[slot];
  if (state.on_test) {
    return state.sent.empty();
  }
  const bool may_hide_entry = wiring_.role(slot) == TagRole::input &&
                              (state.open_readings > 0 || (state.shown && state.needs_reading()));
  return (state.forced && !state.heard_of) || (state.differs() && !may_hide_entry);
}

void Store::requeue(std::size_t slot) {
  Slot& state = slots_[slot];
  const bool is_free = !state.writing && !faults_.rests(slot);
  const bool needs_reading = is_free && state.needs_reading();
  const bool is_urgent = wiring_.role(slot) != TagRole::display || state.on_test;
  writes_.at(static_cast<std::size_t>(state.lane))
      .keep_if(slot, is_free && is_due_for_writing(slot));
  reads_.keep_if(slot, needs_reading && is_urgent);
  read_backs_.keep_if(slot, needs_reading && !is_urgent);
  on_test_.keep_if(slot, state.on_test.has_value());
  if (!state.differs() && !state.forced) {
    mark_sent(state);
    state.unconfirmed_for = state.needs_reading() ? state.unconfirmed_for : no_sync;
  }
}

}  // namespace ptlink::hmi
