#pragma once

// One model for each promise of `Hmi`. They know the promises and the record, and not the rules.

#include "hmi/simulation/deadlines.hpp"
#include "hmi/simulation/record.hpp"
#include "hmi/simulation/tally.hpp"

namespace ptlink::test::promises {

/// 1: the latest value wins, the link's state is told, and `sync` means confirmed.
void judge_calls(const Record& record, const Deadlines& deadlines, Tally& tally);
/// 2: a button is held only while the terminal keeps proving it, and then it is held.
void judge_buttons(const Record& record, Tally& tally);
/// 3: the display heals.
void judge_healing(const Record& record, const Deadlines& deadlines, Tally& tally);
/// 4: no entry is lost, and none is made up. The operator's screen counts as one.
void judge_entries(const Record& record, const Deadlines& deadlines, Tally& tally);
/// 5: what is urgent goes first, nothing starves, and an idle line is nearly free.
void judge_urgency(const Record& record, const Deadlines& deadlines, Tally& tally);
/// 6: it writes only its tags.
void judge_writes(const Record& record, Tally& tally);

inline void judge(const Record& record, Tally& tally) {
  const Deadlines deadlines{record};
  judge_calls(record, deadlines, tally);
  judge_buttons(record, tally);
  judge_healing(record, deadlines, tally);
  judge_entries(record, deadlines, tally);
  judge_urgency(record, deadlines, tally);
  judge_writes(record, tally);
}

/// Counts a tag that was not what it should be at the end of `interval`: under a limit if the line
/// forged a frame about it in `interval`, and otherwise as `broken`.
inline void blame(const Track& track, Interval interval, Row broken, std::string_view what,
                  Tally& tally) {
  if (track.forged(interval)) {
    tally.add(Row::forgery);
  } else {
    tally.broken(broken, about(track, interval.to, what));
  }
}

}  // namespace ptlink::test::promises
