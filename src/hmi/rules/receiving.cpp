// What the rules make of notifications, acknowledgements and readings.

#include <algorithm>
#include <utility>

#include "hmi/rules/rules.hpp"
#include "panel/layout.hpp"

namespace ptlink::hmi {
namespace {

Error left_run() {
  return {Errc::no_answer, "the terminal has left RUN mode"};
}

}  // namespace

void Rules::observe(const Event& event, TimePoint now) {
  constexpr std::chrono::seconds latest_repeat{4};
  release_expired(now);
  if (const auto* const lost = std::get_if<EventsLost>(&event)) {
    doubt_inputs();
    repeats_until_ = now + latest_repeat;
    if (lost->after_silence) {
      begin_check();
      round_due_ = now;
      stalled_ = flight_.has_value();
      forget_levels();
    }
    return;
  }
  if (std::holds_alternative<LinkEvent>(event)) {
    return;
  }
  if (now > repeats_until_) {
    unannounced_.clear();
  }
  if (wiring_.says_stopped(event)) {
    lose_contact(left_run(), now);
  }
  on_panel_events(wiring_.panel().interpret(event), now);
  if (const std::optional<Block> block = block_of(event)) {
    for (const std::size_t tag : wiring_.tags()->within(block->span())) {
      on_notification(tag, event, *block, now);
    }
  }
  unannounced_.clear();
}

void Rules::finish(const detail::Outcome<Reply>& outcome, bool acknowledged, TimePoint now) {
  release_expired(now);
  const Job job = std::exchange(flight_, std::nullopt).value();
  stalled_ = false;
  if (outcome.error) {
    on_failure(job, *outcome.error, now);
    return;
  }
  note_answer(now);
  if (job.kind == Job::Kind::read) {
    const Duration on_the_wire = wire_time(serial_, static_cast<std::size_t>(job.frame.bytes));
    buttons_.note_turnaround(now - job.started - on_the_wire);
  }
  switch (job.kind) {
    case Job::Kind::ping:
      if (wiring_.says_stopped(outcome.value)) {
        lose_contact({Errc::no_answer, "$SB1 is off; check RUN mode and the system bits"}, now);
        break;
      }
      buttons_.prove_running(job.started);
      if (!contact_ && job.stamp > contact_lost_) {
        make_contact(now);
      }
      break;
    case Job::Kind::read:
      on_read(job, outcome.value, now);
      break;
    case Job::Kind::write:
      on_written(job, acknowledged);
      break;
    case Job::Kind::clock:
      on_clock_set(std::nullopt, now);
      break;
  }
}

// A notification brings whole words, so it also tells of tags that the operator did not touch.
void Rules::on_notification(std::size_t tag, const Event& event, const Block& block,
                            TimePoint now) {
  const std::optional<int> bit = wiring_.tag(tag).bit;
  const std::optional<Raw> raw = extract(wiring_.tag(tag), block, wiring_.options());
  const auto* const touch = std::get_if<TouchEvent>(&event);
  const bool touched = std::holds_alternative<BitEvent>(event) ||
                       (bit && touch != nullptr && (touch->changed & layout::mask_of(*bit)) != 0);
  Slot& slot = slots_[tag];

  if (wiring_.role(tag) == TagRole::button) {
    // A poll may have found this very press already.
    const bool polled = wiring_.is_polled(tag);
    if (touched && !raw->blank() && !(polled && buttons_.held(tag))) {
      slot.shown.reset();
      press(tag, now);
    } else if (polled || raw->blank()) {
      on_level(tag, !raw->blank(), now);
    }
    slot.notified = touched || polled ? ++stamp_ : slot.notified;
    return;
  }
  const bool unused = wiring_.role(tag) == TagRole::display && !slot.wanted;
  const bool alone = !bit && block.span().count == wiring_.span(tag).count;
  const bool old_news = !alone && !touched && raw && raw == slot.shown;
  if (unused || old_news) {
    return;
  }
  // A blank that only came along with its neighbours may be a wipe's.
  if (raw && (touched || alone || (!bit && !raw->blank()))) {
    take_notified(tag, *raw);
  } else {
    doubt(tag);
  }
}

// Some terminals repeat the screen with each status, and one may announce the screen that it starts
// on. After a silence that is no choice of the operator's, and only a check tells.
void Rules::on_panel_events(const std::vector<PanelEvent>& events, TimePoint now) {
  for (const PanelEvent& event : events) {
    const auto* const report = std::get_if<StatusChanged>(&event);
    if (report != nullptr && !report->status.running) {
      lose_contact(left_run(), now);
    }
  }
  for (const PanelEvent& event : events) {
    const auto* const shown = std::get_if<ScreenChanged>(&event);
    if (shown != nullptr && contact_ && !stalled_) {
      on_screen(shown->screen);
    }
  }
}

// A terminal may also report the screens that it was told to show.
void Rules::on_screen(int screen) {
  const Raw raw{.number = static_cast<std::uint32_t>(screen)};
  if (!wiring_.has_screen()) {
    report({.kind = HmiChange::Kind::screen, .value = screen});
    return;
  }
  const Slot& slot = slots_[wiring_.screen()];
  const bool unanswered = slot.attempted && slot.notified < slot.written;
  const bool echo = raw == (unanswered ? slot.attempted : slot.shown);
  if (slot.suspect || !echo) {
    take_notified(wiring_.screen(), raw);
  }
}

void Rules::take_notified(std::size_t slot, const Raw& raw) {
  Slot& state = slots_[slot];
  if (const auto found = unannounced_.find(slot);
      found != unannounced_.end() && found->second == raw) {
    doubt(slot);
    return;
  }
  state.notified = ++stamp_;
  state.doubted = false;
  state.suspect.reset();
  suspects_.remove(slot);
  witnesses_.remove(slot);
  know(slot, raw, state.notified);
  if (wiring_.role(slot) == TagRole::input) {
    take_entry(slot, raw);
  }
  review(slot, fresh_);
}

void Rules::take_missed(std::size_t slot, const Raw& raw, Stamp asked) {
  slots_[slot].suspect.reset();
  suspects_.remove(slot);
  witnesses_.remove(slot);
  know(slot, raw, asked);
  unannounced_.insert_or_assign(slot, raw);
  if (raw != slots_[slot].wanted) {
    take_entry(slot, raw);
  }
}

void Rules::take_entry(std::size_t slot, const Raw& raw) {
  adopt(slot, raw);
  if (!wiring_.is_tag(slot)) {
    report({.kind = HmiChange::Kind::screen, .value = raw.number});
  } else if (slots_[slot].wanted == raw) {
    const Tag& tag = wiring_.tag(slot);
    report({.name = tag.name, .value = decode(tag, raw, charset_)});
  }
}

// What is not adopted leaves the slot dirty, and so is put back.
void Rules::adopt(std::size_t slot, const Raw& raw) {
  if (!wiring_.is_tag(slot)) {
    const bool can_be_shown = wiring_.can_show(static_cast<int>(raw.number));
    slots_[slot].wanted = can_be_shown ? std::optional{raw} : std::nullopt;
    return;
  }
  const Tag& tag = wiring_.tag(slot);
  if (TagValue value = decode(tag, raw, charset_); fits(tag, value)) {
    slots_[slot].wanted = raw;
  } else {
    report({.kind = HmiChange::Kind::rejected, .name = tag.name, .value = std::move(value)});
  }
}

// With no acknowledgement the write may have vanished, and an entry that crossed it may have come
// first or last. Only a reading tells.
void Rules::on_written(const Job& job, bool acknowledged) {
  for (const std::size_t slot : job.frame.slots) {
    Slot& state = slots_[slot];
    state.sending = false;
    if (acknowledged && state.notified < job.stamp) {
      prove_write(slot, job.stamp);
    }
    review(slot, state.streams() ? streams_ : backlog_);
  }
}

void Rules::on_read(const Job& job, const Reply& reply, TimePoint now) {
  const Block block = block_of(job.frame.span, reply);
  bool wiped = false;
  for (const std::size_t slot : slots_read_by(job.frame)) {
    if (slots_[slot].notified > job.stamp) {
      continue;  // The reading may be the older of the two.
    }
    const Raw raw = wiring_.extract(slot, block);
    if (wiring_.role(slot) != TagRole::button) {
      wiped = !on_reading(slot, raw, job.stamp) || wiped;
      review(slot, wiring_.role(slot) == TagRole::input ? backlog_ : restores_);
    } else {
      on_level(slot, !raw.blank(), job.started);
    }
  }
  if (wiped) {
    restore(now);
  }
}

// Inputs that merely lie in the span count too, or their entries would be seen and passed over.
std::vector<std::size_t> Rules::slots_read_by(const Frame& frame) const {
  std::vector<std::size_t> slots = frame.slots;
  for (const std::size_t tag : wiring_.tags()->within(frame.span)) {
    if (wiring_.role(tag) == TagRole::input && slots_[tag].shown &&
        !std::ranges::binary_search(frame.slots, tag)) {
      slots.push_back(tag);
    }
  }
  return slots;
}

// Returns false if a display has lost what it was known to show.
bool Rules::on_reading(std::size_t slot, const Raw& raw, Stamp asked) {
  Slot& state = slots_[slot];
  state.doubted = false;
  if (state.attempted && wiring_.shows(slot, raw, *state.attempted)) {
    prove_write(slot, asked);
    return true;
  }
  const bool is_input = wiring_.role(slot) == TagRole::input;
  const bool write_missing = std::exchange(state.attempted, std::nullopt).has_value();
  if (write_missing) {
    count_failure(slot, {Errc::verify_failed, "the terminal does not keep what is written"});
  } else if (!state.dirty()) {
    clear_failures(slot);
  }

  if (state.shown && wiring_.shows(slot, raw, *state.shown)) {
    if (!state.suspect) {
      // The operator may have switched it on again after a wipe, so it says nothing of the past.
      if (is_input && wiring_.is_tag(slot) && wiring_.tag(slot).type == TagType::bit) {
        witnesses_.remove(slot);
      }
      know(slot, *state.shown, asked);
      witnesses_.vouch(slot);
    }
  } else if (is_input && state.shown && wiring_.is_tag(slot) && !raw.blank()) {
    take_missed(slot, raw, asked);  // No wipe leaves such a value.
  } else if (is_input && state.shown) {
    suspect(slot, raw, asked);
  } else if (state.shown && !write_missing) {
    return false;
  } else {
    know(slot, raw, asked);
    if (is_input && !state.wanted) {
      adopt(slot, raw);
    }
  }
  return true;
}

void Rules::know(std::size_t slot, const Raw& raw, Stamp seen) {
  Slot& state = slots_[slot];
  state.shown = raw;
  state.seen = seen;
  // No screen is blank, since a restart shows one too.
  if (!raw.blank() && !state.attempted && slot != wiring_.screen()) {
    // A command may have been repeated after a notification, so it vouches only from now on.
    witnesses_.add(slot, wiring_.span(slot).area, seen == stamp_ ? seen : ++stamp_);
  }
}

void Rules::prove_write(std::size_t slot, Stamp seen) {
  Slot& state = slots_[slot];
  know(slot, std::exchange(state.attempted, std::nullopt).value(), seen);
  state.doubted = false;
  state.unproven_for = no_sync;
  clear_failures(slot);
}

}  // namespace ptlink::hmi
