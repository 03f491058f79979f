#include <algorithm>
#include <utility>

#include "hmi/simulation/judges.hpp"

namespace ptlink::test::promises {
namespace {

using namespace std::chrono_literals;

/// With the default options: the pause between polls, and the tries of `RR`, a command and a ping.
constexpr auto time_to_notice_silence = 10s;
/// A tag that is at fault is tried again at least this often.
constexpr auto time_to_retry = 30s;

void check_gets(const Track& track, Tally& tally) {
  for (const Moment& set : track.sets) {
    if ((track.kind == Track::Kind::tag || track.kind == Track::Kind::screen) &&
        !has(during(track.seen, {set.time - instant, set.time}), set.value)) {
      tally.broken(Row::wrong_value, about(track, set.time, "get does not give what was just set"));
    }
  }
}

bool repeats_last_write(const Track& track, const Moment& write) {
  const Moment* last = std::prev(&write);
  while (last->author == Author::loss || last->author == Author::stray) {
    last = std::prev(last);
  }
  return track.is(TagRole::display) && last != std::prev(&write) && last->value == write.value;
}

/// A write carries the value that the program had when the frame left, and no other.
void check_written_values(const Record& record, const Track& track, Tally& tally) {
  const Timeline& known = track.known();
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
      left.from = record.frames[*std::prev(last)].time - instant;
    }
    // The session may hold a frame back or repeat it as it is, and the buzzer takes several.
    while (!record.calm({left.from - healing_time, left.from})) {
      left.from -= healing_time;
    }
    left.from -= 1s + (track.kind == Track::Kind::buzzer ? 8 : 2) * record.exchange();
    // An unfit entry gives way to what was there before. A display that reads wrongly may get its
    // last value once more.
    const bool is_put_back =
        !at(known, left.from).value.known() &&
        has(during(track.terminal, {Time{}, change.time - instant}), change.value);
    if (!has(during(known, left), change.value) && !is_put_back &&
        !repeats_last_write(track, change)) {
      blame(track, left, Row::wrong_value, "wrote " + text_of(change.value), tally);
    }
  }
}

void check_link_reports(const Record& record, Tally& tally) {
  TagValue last;
  for (const Moment& report : record.link_reports) {
    if (report.value.on() && last.on()) {
      tally.broken(Row::wrong_link, "a report with no news at " + text_of(report.time));
    }
    last = report.value;
  }
  for (const Moment& state : record.online) {
    const Time then = state.time + 1ms;
    if (at(record.link_reports, then).value.on() != at(record.online, then).value.on() &&
        !record.overflowed({then, then})) {
      tally.broken(Row::wrong_link, "no report at " + text_of(state.time));
    }
  }
}

void check_link_state(const Record& record, const Deadlines& deadlines, Tally& tally) {
  for (const Moment& state : record.reachable) {
    const Interval cut{state.time + record.scaled(time_to_notice_silence),
                       std::min(end_of(record.reachable, state), record.end) - instant};
    if (state.value.on() || cut.from >= cut.to || !has(during(record.online, cut), true) ||
        !overlapping(record.suspensions, {state.time, cut.to}).empty()) {
      continue;
    }
    // A terminal that goes on answering in its menu, and has not said that it is there.
    const Time left = at(record.running, cut.from).time;
    if (!within(record.menu_answers, {state.time, cut.from}).empty() &&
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
    if (due != never && !at(record.online, due).value.on()) {
      tally.broken(Row::wrong_link, "still offline at " + text_of(due));
      if (first) {
        break;  // Each later upset would count the same start again.
      }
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
  if (stays_on(track.faulty, {sync.from - instant, sync.to}) && !track.sets.empty() &&
      track.sets[0].time <= sync.from) {
    tally.broken(Row::wrong_sync, about(track, sync.to, "success in spite of its fault"));
  }
  if (track.ails(sync) || track.kind == Track::Kind::clock) {
    return;
  }
  const std::span<const Moment> sets = within(track.sets, {Time{}, sync.from});
  if (track.is(TagRole::input) && track.kind == Track::Kind::tag &&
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
  const Timeline& known = track.known();
  const Moment* since = &at(known, sets.back().time);
  while (since != known.data() && std::prev(since)->value == since->value) {
    since = std::prev(since);
  }
  // What the terminal has confirmed stays confirmed until a wipe or an entry is noticed.
  const Moment* confirmed = &at(track.terminal, since->time);
  while (confirmed->author == Author::loss || confirmed->author == Author::stray ||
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

/// A polled button that is down when first read is no press. So a sync waits for that reading, at
/// the start and after each outage.
void check_buttons_polled(const Record& record, Time synced, Tally& tally) {
  Interval unread{Time{}, synced};
  for (const Moment& state : within(record.online, unread)) {
    unread.from = state.value.on() ? unread.from : state.time;
  }
  for (const Track& track : record.tracks) {
    if (track.is_button() && track.polled && track.heard_in(unread).empty() &&
        !track.ails(unread)) {
      tally.broken(Row::wrong_sync, about(track, synced, "not polled yet"));
    }
  }
}

void check_sync(const Record& record, const Deadlines& deadlines, const SyncCall& sync,
                Tally& tally) {
  const Time ended = sync.ended.value_or(record.end);
  // No time is promised for the reading back, which waits behind all that is more urgent.
  const Time due = deadlines.after_steady(deadlines.written(sync.begun), 20s);
  const bool excused = std::ranges::any_of(record.tracks, [&](const Track& track) {
    return has(during(track.faulty, {sync.begun, ended + 1ms}), true) ||
           track.ails({sync.begun, ended});
  });
  if (ended > due || (sync.ended && !sync.succeeded && !excused)) {
    tally.broken(Row::wrong_sync, "no success for the sync of " + text_of(sync.begun));
  }
  if (!sync.succeeded) {
    return;
  }
  tally.add(Row::syncs);
  if (!has(during(record.online, {ended - instant, ended}), true)) {
    tally.broken(Row::wrong_sync, "success while offline at " + text_of(ended));
  }
  for (const Track& track : record.tracks) {
    check_confirmed(track, {sync.begun, ended}, tally);
  }
  check_buttons_polled(record, ended, tally);
}

/// When the terminal first refused the tag, or altered it for long enough, and a fault was due.
Time fault_due(const Track& track, const Ailment& ailment, const Deadlines& deadlines) {
  if (!ailment.refusals.empty()) {
    return deadlines.written(ailment.refusals.front());
  }
  for (const Moment& state : track.terminal) {
    const Time due = state.author == Author::flaw ? deadlines.eventually(state.time) : never;
    if (due != never &&
        std::ranges::all_of(during(track.terminal, {state.time, due}),
                            [](const Moment& each) { return each.author == Author::flaw; })) {
      return due;
    }
  }
  return never;
}

/// A tag that the terminal refuses or alters gets one `fault`, and then `recovered`.
void check_faults(const Record& record, const Track& track, const Deadlines& deadlines,
                  Tally& tally) {
  const Ailment ailment = track.ailment.value_or(Ailment{.lasts = {never, never}});
  bool faulty = false;
  for (const Moment& report : track.faulty) {
    const bool repeated = std::exchange(faulty, report.value.on()) == report.value.on();
    const bool has_cause = faulty ? report.time >= ailment.lasts.from
                                  : !ailment.refuses || report.time >= ailment.lasts.to;
    if ((repeated && !record.overflowed({report.time, report.time})) || !has_cause) {
      blame(track, {report.time - healing_time, report.time}, Row::wrong_fault,
            faulty ? "a fault without a new cause" : "recovered without a cause", tally);
    }
  }
  if (!track.ailment) {
    return;
  }
  if (const Time due = fault_due(track, ailment, deadlines); due < ailment.lasts.to) {
    tally.add(Row::ailments);
    if (!has(during(track.faulty, {ailment.lasts.from, due}), true)) {
      tally.broken(Row::wrong_fault, about(track, due, "no fault yet"));
    }
  }
  const Time due = deadlines.written(deadlines.after_steady(ailment.lasts.to, time_to_retry));
  if (due != never && !track.faulty.empty()) {
    tally.add(Row::recoveries);
    if (at(track.faulty, due).value.on()) {
      tally.broken(Row::wrong_fault, about(track, due, "not recovered yet"));
    }
  }
}

}  // namespace

void judge_calls(const Record& record, const Deadlines& deadlines, Tally& tally) {
  for (const Track& track : record.tracks) {
    if (track.is(TagRole::input) ||
        (track.is(TagRole::display) && track.kind != Track::Kind::clock)) {
      check_gets(track, tally);
      check_written_values(record, track, tally);
    }
    check_faults(record, track, deadlines, tally);
  }
  for (const std::string& report : record.bad_reports) {
    tally.broken(Row::bad_report, report);
  }
  check_link_reports(record, tally);
  check_link_state(record, deadlines, tally);
  for (const SyncCall& sync : record.syncs) {
    check_sync(record, deadlines, sync, tally);
  }
  // The link first comes up as a sync would end.
  const auto first_up =
      std::ranges::find_if(record.online, [](const Moment& state) { return state.value.on(); });
  if (first_up != record.online.end()) {
    check_buttons_polled(record, first_up->time, tally);
  }
}

}  // namespace ptlink::test::promises
