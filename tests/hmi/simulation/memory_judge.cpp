#include <algorithm>

#include "hmi/simulation/judges.hpp"

namespace ptlink::test::promises {
namespace {

/// Whether the operator made the input blank, unannounced, and the host found it so at `time`.
/// Gives the time since the host had last seen it otherwise.
std::optional<Interval> unseen_blank(const Record& record, const Track& track, Time time) {
  if (!track.is(TagRole::input) || marker_vouches(record, track, time)) {
    return std::nullopt;
  }
  const auto is_blank_entry = [&](const Moment& state) {
    return state.author == Author::person && state.value == track.blank();
  };
  if (std::ranges::none_of(during(track.terminal, {time - healing_time, time}), is_blank_entry)) {
    return std::nullopt;
  }
  Interval unseen{Time{}, time};
  for (const Sighting& sighting : track.heard_in(unseen)) {
    if (track.terminal[sighting.state].value != track.blank() && !sighting.by_chance()) {
      unseen.from = sighting.made;
    }
  }
  return unseen;
}

/// One input that went blank while the link was down looks just like a loss, and so do two that
/// went blank around a silence.
bool blanks_look_like_loss(const Record& record, Time time) {
  int around_silence = 0;
  for (const Track& track : record.tracks) {
    if (const std::optional<Interval> unseen = unseen_blank(record, track, time)) {
      if (!stays_on(record.online, *unseen)) {
        return true;
      }
      around_silence += record.calm(*unseen) ? 0 : 1;
    }
  }
  return around_silence >= 2;
}

/// When the memory was lost, and when a display changed with no marker to say that it was not.
std::vector<Time> causes_of_restores(const Record& record) {
  std::vector<Time> causes = record.losses;
  for (const Track& track : record.tracks) {
    for (const Moment& state : track.terminal) {
      if (state.author == Author::stray && !marker_vouches(record, track, state.time)) {
        causes.push_back(state.time);
      }
    }
  }
  std::ranges::sort(causes);
  return causes;
}

/// Each `restored` has a cause of its own.
void check_restores(const Record& record, const Deadlines& deadlines, Tally& tally) {
  const std::vector<Time> causes = causes_of_restores(record);
  auto cause = causes.begin();
  for (const Time restore : record.restores) {
    cause = std::find_if(cause, causes.end(),
                         [&](Time time) { return deadlines.eventually(time) >= restore; });
    const auto was_forged = [&](const Track& track) {
      return track.forged({restore - healing_time, restore});
    };
    if (cause != causes.end() && *cause <= restore) {
      ++cause;
    } else if (blanks_look_like_loss(record, restore)) {
      tally.add(Row::blank_in_outage);
    } else if (std::ranges::any_of(record.tracks, was_forged)) {
      tally.add(Row::forgery);
    } else {
      tally.broken(Row::false_restore, "at " + text_of(restore));
    }
  }
}

void check_losses(const Record& record, const Deadlines& deadlines, Tally& tally) {
  for (const Time loss : record.losses) {
    const Interval open{loss, deadlines.after_steady(loss, {})};
    if (open.to == never || !deadlines.evident(loss, open.to) ||
        !has(during(record.online, {Time{}, loss}), true)) {
      continue;
    }
    tally.add(Row::evident_losses);
    if (within(record.restores, open).empty() && !record.overflowed(open)) {
      tally.broken(Row::missed_loss, "the one of " + text_of(loss) + ", by " + text_of(open.to));
    }
  }
}

/// By the end of `interval`, the terminal shows what the program then had, or something newer.
void check_right(const Track& track, Interval interval, Tally& tally) {
  const Moment& held = at(track.terminal, interval.to);
  const Moment& wanted = at(track.known(), interval.from);
  // Between two patterns, the buzzer may be off.
  const bool is_between = track.kind == Track::Kind::buzzer && held.author == Author::host &&
                          held.time > interval.from && held.value == track.blank();
  if (track.is(TagRole::marker) && held.value == track.blank()) {
    blame(track, interval, Row::not_healed, "the marker is zero", tally);
  } else if (wanted.value.known() && !has(during(track.known(), interval), held.value) &&
             !is_between && !track.ails({held.time, interval.to})) {
    blame(track, {std::min(wanted.time, held.time), interval.to}, Row::not_healed,
          "shows " + text_of(held.value) + ", not " + text_of(wanted.value), tally);
  }
}

void check_healed(const Track& track, const Deadlines& deadlines, Interval interval, Tally& tally) {
  const Moment& held = at(track.terminal, interval.to);
  // Entries are judged apart, and what left no evidence has longer.
  if (held.author == Author::person || held.author == Author::stray ||
      (held.author == Author::loss && !deadlines.evident(held.time, interval.to))) {
    return;
  }
  if (track.kind == Track::Kind::clock && held.time > interval.from &&
      &held - track.terminal.data() > 1) {
    tally.add(Row::clock_healings);
  }
  check_right(track, interval, tally);
}

/// What changed behind the host's back, and left no other trace, is still put right in the end.
void check_healed_eventually(const Track& track, const Deadlines& deadlines, Tally& tally) {
  for (const Moment& state : track.terminal) {
    if (state.author != Author::loss && state.author != Author::stray) {
      continue;
    }
    const Time due = deadlines.eventually(state.time);
    if (due != never && track.kind == Track::Kind::tag) {
      tally.add(Row::strays, state.author == Author::stray ? 1 : 0);
      if (end_of(track.terminal, state) > due) {
        check_right(track, {state.time, due}, tally);
      }
    }
  }
}

}  // namespace

void judge_memory(const Record& record, const Deadlines& deadlines, Tally& tally) {
  check_restores(record, deadlines, tally);
  check_losses(record, deadlines, tally);
  std::vector<Interval> healings;
  for (const Deadlines::Upset& upset : deadlines.upsets()) {
    if (upset.healed != never) {
      healings.push_back({upset.lasts.to, upset.healed});
    }
  }
  tally.add(Row::healings, healings.size());
  for (const Track& track : record.tracks) {
    if (track.is_button() || track.is(TagRole::heartbeat)) {
      continue;
    }
    for (const Interval& healing : healings) {
      check_healed(track, deadlines, healing, tally);
    }
    check_healed_eventually(track, deadlines, tally);
  }
}

}  // namespace ptlink::test::promises
