#include <algorithm>

#include "hmi/simulation/models.hpp"

namespace ptlink::test::promises {
namespace {

/// By the end of `interval`, the terminal has shown what the program then had, or something newer.
void check_healed(const Track& track, Interval interval, Tally& tally) {
  const Timeline& known = track.tag.role == TagRole::display ? track.sets : track.seen;
  const Moment& wanted = at(known, interval.from);
  const Moment& held = at(track.terminal, interval.to);
  // What the operator has entered is for the model of entries to judge.
  if (!wanted.value.known() || held.author == Author::person ||
      has(during(known, interval), held.value)) {
    return;
  }
  // Between two patterns, the buzzer may be off.
  if (track.kind == Track::Kind::buzzer && held.author == Author::host &&
      held.time > interval.from && held.value == track.blank()) {
    return;
  }
  blame(track, {std::min(wanted.time, held.time), interval.to}, Row::not_healed,
        "shows " + text_of(held.value) + ", not " + text_of(wanted.value), tally);
}

}  // namespace

void judge_healing(const Record& record, const Deadlines& deadlines, Tally& tally) {
  for (const Deadlines::Upset& upset : deadlines.upsets()) {
    if (upset.healed == Time::max()) {
      continue;
    }
    tally.add(Row::healings);
    for (const Track& track : record.tracks) {
      if (track.tag.role != TagRole::button) {
        check_healed(track, {upset.lasts.to, upset.healed}, tally);
      }
    }
  }
}

}  // namespace ptlink::test::promises
