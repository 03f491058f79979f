// The program's side of the rules, and what each slot needs next.

#include "hmi/rules/rules.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include <fmt/format.h>

namespace ptlink::hmi {
namespace {

using std::chrono::milliseconds;

Duration hold_time_of(const HmiOptions& options) {
  constexpr milliseconds usual{500};
  constexpr milliseconds shortest{50};
  constexpr milliseconds longest = std::chrono::minutes{1};
  const int baud = std::min(options.client.serial.baud, SerialSettings::default_baud);
  const milliseconds time = options.hold_time.value_or(usual * SerialSettings::default_baud / baud);
  if (time < shortest || time > longest) {
    throw Error{Errc::invalid_argument,
                fmt::format("the hold time must be between {} ms and a minute, not {} ms",
                            shortest.count(), time.count())};
  }
  return time;
}

// A held button's proofs must fit in beside any frame; see `Buttons`.
int max_frame_bytes(const HmiOptions& options) {
  constexpr int frames_per_hold_time = 3;
  const Duration per_byte = wire_time(options.client.serial, 1);
  return static_cast<int>(hold_time_of(options) / frames_per_hold_time / per_byte);
}

// With the witnesses, the sweeps stay under a tenth of the line.
constexpr int share_for_inputs = 18;
constexpr int share_for_displays = 200;

// Up to 100 numerals take nine seconds at 9600 baud, even if wide values make that a larger share.
Sweep::Pace input_pace(const Wiring& wiring) {
  // With no notification to come, the operator is waiting for the poll.
  constexpr Sweep::Pace polling{.share = 4, .shortest_round = milliseconds{250}};
  if (wiring.any_polled(TagRole::input)) {
    return polling;
  }
  const TagTable& tags = *wiring.tags();
  constexpr int most_numerals = 100;
  constexpr int bytes_per_round = 8600;
  const auto numerals = std::ranges::count_if(tags.listed(), [&tags](std::size_t tag) {
    return tags[tag].role == TagRole::input && tags[tag].area == Area::numeral;
  });
  if (numerals == 0 || numerals > most_numerals) {
    return {.share = share_for_inputs};
  }
  return {.share = share_for_inputs,
          .bytes_per_numeral = bytes_per_round / static_cast<int>(numerals)};
}

}  // namespace

Error closed_error() {
  return {Errc::closed, "the Hmi is closed"};
}

Rules::Rules(std::shared_ptr<const TagTable> tags, const HmiOptions& options, LocalTime local_time)
    : wiring_{std::move(tags), options},
      charset_{options.client.charset},
      serial_{options.client.serial},
      local_time_{std::move(local_time)},
      slots_(wiring_.size()),
      framer_{wiring_, slots_, max_frame_bytes(options)},
      changes_{options.client.link.max_events},
      buttons_{hold_time_of(options)},
      fresh_{slots_.size()},
      backlog_{slots_.size()},
      streams_{slots_.size()},
      restores_{slots_.size()},
      input_reads_{slots_.size()},
      read_backs_{slots_.size()},
      input_sweep_{options.client.serial, input_pace(wiring_)},
      display_sweep_{options.client.serial, {.share = share_for_displays}},
      witnesses_{slots_.size()},
      suspects_{slots_.size()} {
  if (wiring_.any_polled(TagRole::button)) {
    constexpr Sweep::Pace pace{
        .share = 2, .shortest_round = milliseconds{100}, .most_to_catch_up = {}};
    button_sweep_.emplace(options.client.serial, pace);
  }
  if (options.keep_clock) {
    std::ignore = wiring_.panel().set_clock({});  // Throws if the model has no clock.
    clock_due_.emplace();
  }
}

void Rules::set(std::size_t tag, Raw raw) {
  if (slots_[tag].wanted != raw) {
    want(tag, std::move(raw));
  } else if (wiring_.role(tag) == TagRole::input) {
    want_again(tag);
  }
}

TagValue Rules::get(std::size_t tag, TimePoint now) {
  if (wiring_.role(tag) == TagRole::button) {
    return held(tag, now);
  }
  const std::optional<Raw>& wanted = slots_[tag].wanted;
  return wanted ? decode(wiring_.tag(tag), *wanted, charset_) : TagValue{};
}

// It looks at the time itself, so that a stalled executor cannot leave a button held.
bool Rules::held(std::size_t tag, TimePoint now) {
  if (buttons_.expired(now)) {
    release_expired(now);
    wake_wanted_ = true;
  }
  return buttons_.held(tag);
}

void Rules::show_screen(int screen) {
  std::ignore = wiring_.panel().show_screen(screen);
  Slot& slot = slots_[wiring_.screen()];
  const Raw raw{.number = static_cast<std::uint32_t>(screen)};
  // Out of contact, the operator may have gone anywhere. It may be an alarm, so the program wins.
  if (!contact_) {
    slot.shown.reset();
  }
  if (!contact_ || slot.wanted != raw) {
    want(wiring_.screen(), raw);
  } else {
    want_again(wiring_.screen());
  }
}

void Rules::set_buzzer(Buzzer buzzer) {
  const Raw raw{.number = static_cast<std::uint32_t>(buzzer)};
  if (slots_[wiring_.buzzer()].wanted != raw) {
    std::ignore = wiring_.panel().set_buzzer(buzzer);
    want(wiring_.buzzer(), raw);
  }
}

std::optional<int> Rules::screen() const {
  if (!slots_[wiring_.screen()].wanted) {
    return std::nullopt;
  }
  return static_cast<int>(slots_[wiring_.screen()].wanted->number);
}

bool Rules::has_pending_values() const {
  return std::ranges::any_of(slots_,
                             [](const Slot& slot) { return slot.dirty() || slot.attempted; });
}

std::optional<detail::Outcome<Done>> Rules::poll(Sync& sync) const {
  if (closed_) {
    return detail::Outcome<Done>{.error = closed_error()};
  }
  if (!online() || !in_step(sync)) {
    return std::nullopt;
  }
  if (faults_.empty()) {
    return detail::Outcome<Done>{};
  }
  const auto& [slot, error] = *faults_.begin();
  const std::string message = fmt::format("{}: {}", wiring_.name(slot), error.what());
  return detail::Outcome<Done>{.error = Error{error.code(), message}};
}

void Rules::want(std::size_t slot, Raw raw) {
  Slot& state = slots_[slot];
  // An input that is set back before it was written is written all the same; see `want_again`.
  if (wiring_.role(slot) == TagRole::input && state.dirty() && state.shown == raw) {
    state.doubted = true;
  }
  state.wanted = std::move(raw);
  state.unsent_for = std::min(state.unsent_for, mark_);
  // Whatever a reading might still reveal is older than this value.
  if (state.suspect || (contact_ && !state.sending && awaits_reading(slot))) {
    state.shown.reset();
    state.attempted.reset();
    state.suspect.reset();
    suspects_.remove(slot);
    witnesses_.remove(slot);
  }
  restores_.remove(slot);
  // A lamp that follows a button may change often, and is news each time.
  if (!wiring_.is_tag(slot) || wiring_.tag(slot).type != TagType::bit) {
    state.count_change(rounds_);
  }
  review(slot, state.streams() ? streams_ : fresh_);
  if (backlog_.contains(slot) && !state.streams()) {
    fresh_.add(slot);
  }
  wake_wanted_ = std::exchange(idle_, false) || wake_wanted_;
}

// The operator may have changed it unseen, so the same value is written once more. But only once a
// round, since a program may say so in every cycle.
void Rules::want_again(std::size_t slot) {
  Slot& state = slots_[slot];
  if (contact_ && !state.sending && !state.dirty() &&
      std::exchange(state.repeated_in, rounds_) != rounds_) {
    state.doubted = true;
    want(slot, *state.wanted);
  }
}

void Rules::review(std::size_t slot, SlotList& writes) {
  Slot& state = slots_[slot];
  if (state.sending || state.suspect || state.given_up()) {
    unlist(slot);
    return;
  }
  SlotList& reads = wiring_.role(slot) == TagRole::input ? input_reads_ : read_backs_;
  if (!state.dirty() || awaits_reading(slot)) {
    unlist_write(slot);
  } else if (!fresh_.contains(slot) && !backlog_.contains(slot) && !streams_.contains(slot) &&
             !restores_.contains(slot)) {
    writes.add(slot);
  }
  if (state.needs_reading()) {
    reads.add(slot);
  } else {
    reads.remove(slot);
  }
  if (!state.dirty()) {
    state.mark_sent();
    state.unproven_for = state.needs_reading() ? state.unproven_for : no_sync;
  }
}

void Rules::unlist(std::size_t slot) {
  unlist_write(slot);
  input_reads_.remove(slot);
  read_backs_.remove(slot);
}

void Rules::unlist_write(std::size_t slot) {
  for (SlotList* const list : {&fresh_, &backlog_, &streams_, &restores_}) {
    list->remove(slot);
  }
}

// A write could bury an entry that has not been seen yet.
bool Rules::awaits_reading(std::size_t slot) const {
  return wiring_.role(slot) == TagRole::input && slots_[slot].shown && slots_[slot].needs_reading();
}

bool Rules::in_step(Sync& sync) const {
  if (std::exchange(sync.setbacks, setbacks_) != setbacks_) {
    sync.settled = 0;
  }
  while (sync.settled < slots_.size() &&
         (!slots_[sync.settled].holds_up(sync.mark) || faults_.contains(sync.settled))) {
    ++sync.settled;
  }
  return sync.settled == slots_.size() && !checking_;
}

void Rules::report(HmiChange change) {
  change.tags = wiring_.tags();
  changes_.push(std::move(change));
}

}  // namespace ptlink::hmi
