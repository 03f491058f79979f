#include <algorithm>
#include <optional>
#include <utility>

#include "hmi/simulation/models.hpp"

namespace ptlink::test::promises {
namespace {

using namespace std::chrono_literals;

constexpr auto hold_time = 500ms;

/// Whether it is the notification of a press of this very button.
bool announces_press(const Track& track, const Sighting& sighting) {
  return (sighting.kind == Sighting::Kind::notification ||
          sighting.kind == Sighting::Kind::repeat) &&
         has(within(track.terminal, {sighting.made, sighting.made}), true);
}

/// When the press began that the host can have learnt of by this frame.
std::optional<Time> press_shown_by(const Track& track, const Sighting& sighting) {
  if (!track.polled) {
    return announces_press(track, sighting) ? std::optional{sighting.made} : std::nullopt;
  }
  const auto states = during(track.terminal, {sighting.made - Duration{1}, sighting.made});
  const auto down = std::ranges::find(states, TagValue{true}, &Moment::value);
  return down != states.end() && down->author == Author::person ? std::optional{down->time}
                                                                : std::nullopt;
}

/// Whether the switch was down, on a terminal in RUN, at some time in `interval`.
bool was_down(const Record& record, const Track& track, Interval interval) {
  return std::ranges::any_of(during(track.terminal, interval), [&](const Moment& state) {
    const Interval both{std::max(state.time, interval.from),
                        std::min(end_of(track.terminal, state), interval.to)};
    return state.value.on() && has(during(record.running, both), true);
  });
}

void check_hold(const Record& record, const Track& track, Interval held, Tally& tally) {
  bool late = false;
  for (Time time = held.from; time <= held.to; time += sample_period) {
    const Interval recent{time - hold_time, time};
    const std::span<const Sighting> proofs = track.heard_in(recent);
    const bool proven = std::ranges::any_of(proofs, [&](const Sighting& proof) {
      return has(during(track.terminal, {proof.made - Duration{1}, proof.made}), true);
    });
    if (proven && was_down(record, track, recent)) {
      continue;
    }
    if (track.forged(recent)) {
      return tally.add(Row::forgery);
    }
    // No host can know how long a notification was on its way.
    const auto is_news = [&](const Sighting& proof) {
      return proof.kind != Sighting::Kind::reply && press_shown_by(track, proof);
    };
    if (std::ranges::none_of(proofs, is_news)) {
      return tally.broken(Row::unproven_hold, about(track, time, "still held"));
    }
    late = true;
  }
  tally.add(Row::late_press, late ? 1 : 0);
}

/// Presses and releases alternate, agree with `held`, and each press was made just then.
void check_reports(const Record& record, const Track& track, Tally& tally) {
  bool down = false;
  Time last_press = Time::min();
  for (const Moment& report : track.reports) {
    if (std::exchange(down, report.value.on()) == report.value.on()) {
      tally.broken(Row::phantom_press, about(track, report.time, "reported twice"));
    }
    if (!down) {
      continue;
    }
    tally.add(Row::presses);
    // The session keeps a repeat back until the fence behind it is answered.
    const Interval recent{report.time - healing_time, report.time};
    const std::span<const Sighting> heard = track.heard_in(recent);
    const auto press = std::ranges::find_if(heard, [&](const Sighting& sighting) {
      return press_shown_by(track, sighting) > std::max(last_press, recent.from) &&
             (sighting.heard == report.time || !record.calm(recent));
    });
    if (press != heard.end()) {
      last_press = press_shown_by(track, *press).value();
    } else if (track.forged(recent)) {
      tally.add(Row::forgery);
    } else {
      tally.broken(Row::phantom_press, about(track, report.time, "nobody pressed it just now"));
    }
  }
  for (const Moment& state : track.seen) {
    const Interval about_then{state.time - sample_period, state.time + sample_period};
    const std::span<const Moment> reported = during(track.reports, about_then);
    const bool at_start = &state == track.seen.data() && !state.value.on();
    if (!at_start && !has(reported, state.value)) {
      tally.broken(Row::phantom_press, about(track, state.time, "held changed without a report"));
    }
  }
}

/// Whether the terminal's own notifications have left no room for a proof before `time`.
bool crowded_out(const Record& record, Time time) {
  std::size_t bytes = 0;
  for (const Traffic& frame : record.traffic_in({time - hold_time, time})) {
    bytes += frame.unasked ? frame.bytes : 0;
  }
  return wire_time(record.serial, bytes) > hold_time / 4;
}

/// On a calm line, a press counts, and lasts for as long as the switch is down.
void check_press_counts(const Record& record, const Track& track, const Sighting& press,
                        Tally& tally) {
  const Time released =
      std::min(end_of(track.terminal, at(track.terminal, press.made)), record.end);
  if (!undisturbed(record, {press.made, std::max(press.heard, released)})) {
    return;
  }
  tally.add(Row::calm_holds);
  const bool reported = has(during(track.reports, {press.heard - Duration{1}, press.heard}), true);
  const bool let_go = press.heard < released &&
                      has(during(track.seen, {press.heard, released - Duration{1}}), false);
  if (reported && let_go && crowded_out(record, end_of(track.seen, at(track.seen, press.heard)))) {
    tally.add(Row::crowded_hold);
  } else if (!reported || let_go) {
    tally.broken(Row::dropped_hold, about(track, press.heard, reported ? "let go" : "ignored"));
  }
}

/// The same where nothing announces it, if it is long enough and so was the pause before it.
void check_polled_press_counts(const Record& record, const Track& track, const Moment& press,
                               Tally& tally) {
  constexpr auto longest_round = 1500ms;
  const Time released = std::min(end_of(track.terminal, press), record.end);
  const Interval before{press.time - longest_round, press.time - Duration{1}};
  const Interval held{press.time + longest_round, released - Duration{1}};
  if (held.from >= held.to || has(during(track.terminal, before), true) ||
      !undisturbed(record, {before.from, released}) ||
      any_within(record.wipes, {before.from, released})) {
    return;
  }
  tally.add(Row::calm_holds);
  tally.add(Row::polled_holds);
  if (has(during(track.seen, held), false)) {
    tally.broken(Row::dropped_hold, about(track, press.time, "not found, or let go"));
  }
}

void check_presses_count(const Record& record, const Track& track, Tally& tally) {
  for (const Moment& state : track.terminal) {
    if (track.polled && state.value.on() && state.author == Author::person) {
      check_polled_press_counts(record, track, state, tally);
    }
  }
  for (const Sighting& sighting : track.sightings) {
    if (!track.polled && sighting.kind == Sighting::Kind::notification &&
        announces_press(track, sighting)) {
      check_press_counts(record, track, sighting, tally);
    }
  }
}

}  // namespace

void judge_buttons(const Record& record, Tally& tally) {
  for (const Track& track : record.tracks) {
    if (track.tag.role != TagRole::button) {
      continue;
    }
    for (const Moment& state : track.seen) {
      if (state.value.on()) {
        const Time end = std::min(end_of(track.seen, state), record.end);
        check_hold(record, track, {state.time, end - sample_period}, tally);
      }
    }
    check_reports(record, track, tally);
    check_presses_count(record, track, tally);
  }
}

}  // namespace ptlink::test::promises
