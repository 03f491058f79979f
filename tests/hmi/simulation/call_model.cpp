#include <algorithm>

#include <fmt/format.h>

#include "hmi/simulation/models.hpp"

namespace ptlink::test::promises {
namespace {

using namespace std::chrono_literals;

/// With the default options: the pause between polls, and the tries of `RR`, a command and a ping.
constexpr auto time_to_notice_silence = 10s;

void check_gets(const Track& track, Tally& tally) {
  for (const Moment& set : track.sets) {
    if (track.kind != Track::Kind::buzzer &&
        !has(during(track.seen, {set.time - Duration{1}, set.time}), set.value)) {
      tally.broken(Row::wrong_value, about(track, set.time, "get does not give what was just set"));
    }
  }
}

/// A write carries the value that the program had when the frame left, and no other.
void check_written_values(const Record& record, const Track& track, Tally& tally) {
  const Timeline& known = track.tag.role == TagRole::display ? track.sets : track.seen;
  for (const Moment& change : track.terminal) {
    // Between two patterns, the buzzer may be off.
    if (change.author != Author::host ||
        (track.kind == Track::Kind::buzzer && change.value == track.blank())) {
      continue;
    }
    Interval left{change.time, change.time};
    const auto last =
        std::ranges::lower_bound(track.writes, change.time, {},
                                 [&](std::size_t frame) { return record.frames[frame].time; });
    if (last != track.writes.begin()) {
      left.from = record.frames[*std::prev(last)].time - Duration{1};
    }
    // The session repeats a frame as it is, and the buzzer takes several.
    while (!record.calm({left.from - healing_time, left.from})) {
      left.from -= healing_time;
    }
    left.from -= track.kind == Track::Kind::buzzer || !record.terminal.response ? 1s : 0s;
    if (has(during(known, left), change.value)) {
      continue;
    }
    if (track.forged(left)) {
      tally.add(Row::forgery);
    } else {
      tally.broken(Row::wrong_value, about(track, change.time, "wrote " + text_of(change.value)));
    }
  }
}

void check_link_reports(const Record& record, Tally& tally) {
  TagValue last;
  for (const Moment& report : record.link_reports) {
    if (!report.value.known() || (report.value.on() && last.on())) {
      tally.broken(Row::wrong_link, "a report with no news or cause at " + text_of(report.time));
    }
    last = report.value;
  }
  for (const Time fault : record.faults) {
    if (record.calm({fault - healing_time, fault})) {
      tally.broken(Row::wrong_link, "a tag was given up on a calm line at " + text_of(fault));
    }
  }
  for (const Moment& state : record.online) {
    if (at(record.link_reports, state.time).value.on() !=
        at(record.online, state.time).value.on()) {
      tally.broken(Row::wrong_link, "no report at " + text_of(state.time));
    }
  }
}

void check_link_state(const Record& record, const Deadlines& deadlines, Tally& tally) {
  for (const Moment& state : record.reachable) {
    const Interval cut{state.time + time_to_notice_silence,
                       std::min(end_of(record.reachable, state), record.end) - Duration{1}};
    if (state.value.on() || cut.from >= cut.to || !has(during(record.online, cut), true)) {
      continue;
    }
    // A terminal that goes on answering in its menu, and has not said that it is there.
    const Time left = at(record.running, cut.from).time;
    if (any_within(record.menu_answers, {state.time, cut.from}) &&
        at(record.online, cut.from).time <= std::max(left, state.time)) {
      tally.add(Row::unnoticed_menu);
    } else {
      tally.broken(Row::wrong_link, "online with no terminal at " + text_of(cut.from));
    }
  }
  for (const Deadlines::Upset& upset : deadlines.upsets()) {
    // The first time, the link is up only once every tag is confirmed.
    const bool first = !has(during(record.online, {Time{}, upset.lasts.to}), true);
    const Time due = first ? deadlines.written(upset.lasts.to) : upset.healed;
    if (due != Time::max() && !at(record.online, due).value.on()) {
      tally.broken(Row::wrong_link, "still offline at " + text_of(due));
    }
  }
  for (const Moment& state : record.online) {
    if (!state.value.on() && undisturbed(record, {state.time, state.time})) {
      tally.broken(Row::wrong_link, "offline on a calm line at " + text_of(state.time));
    }
  }
}

/// By the end of a sync, the terminal has held what was set before it, or something newer.
void check_confirmed(const Track& track, Interval sync, Tally& tally) {
  const std::span<const Moment> sets = within(track.sets, {Time{}, sync.from});
  if (track.tag.role == TagRole::input && track.kind == Track::Kind::tag &&
      !at(track.seen, sync.to).value.known() &&
      std::ranges::none_of(track.sightings,
                           [&](const Sighting& one) { return one.heard <= sync.to; })) {
    tally.broken(Row::wrong_sync, about(track, sync.to, "not read yet"));
  }
  if (sets.empty()) {
    return;
  }
  // An entry that was on its way beats the preset.
  if (!within(track.reports, {sets.back().time, sync.to}).empty()) {
    return;
  }
  // Setting the value that a tag has already changes nothing.
  const Timeline& known = track.tag.role == TagRole::display ? track.sets : track.seen;
  const Moment* since = &at(known, sets.back().time);
  while (since != known.data() && std::prev(since)->value == since->value) {
    since = std::prev(since);
  }
  // What the terminal has confirmed stays confirmed until a wipe or an entry is noticed.
  const Moment* confirmed = &at(track.terminal, since->time);
  while (confirmed->author == Author::wipe ||
         (confirmed->author == Author::person && since->time < sets.back().time)) {
    confirmed = std::prev(confirmed);
  }
  const Interval open{confirmed->time, sync.to};
  const auto wanted = during(known, {sets.back().time, sync.to});
  if (std::ranges::none_of(during(track.terminal, open),
                           [&](const Moment& held) { return has(wanted, held.value); })) {
    blame(track, open, Row::wrong_sync, "confirmed, but never arrived", tally);
  }
}

void check_sync(const Record& record, const Deadlines& deadlines, const SyncCall& sync,
                Tally& tally) {
  const Time ended = sync.ended.value_or(record.end);
  // No time is promised for the reading back, which waits behind all that is more urgent.
  const Time due = deadlines.after_steady(deadlines.written(sync.begun), 20s);
  const bool excused = any_within(record.faults, {ended - 30s, ended});
  if (ended > due || (sync.ended && !sync.succeeded && !excused)) {
    tally.broken(Row::wrong_sync, "no success for the sync of " + text_of(sync.begun));
  }
  if (!sync.succeeded) {
    return;
  }
  tally.add(Row::syncs);
  if (!has(during(record.online, {ended - Duration{1}, ended}), true)) {
    tally.broken(Row::wrong_sync, "success while offline at " + text_of(ended));
  }
  for (const Track& track : record.tracks) {
    check_confirmed(track, {sync.begun, ended}, tally);
  }
}

}  // namespace

void judge_calls(const Record& record, const Deadlines& deadlines, Tally& tally) {
  for (const Track& track : record.tracks) {
    if (track.tag.role != TagRole::button) {
      check_gets(track, tally);
      check_written_values(record, track, tally);
    }
  }
  check_link_reports(record, tally);
  check_link_state(record, deadlines, tally);
  for (const SyncCall& sync : record.syncs) {
    check_sync(record, deadlines, sync, tally);
  }
}

}  // namespace ptlink::test::promises
