#pragma once

// The judges know the promises of `Hmi` and the record, and not its code.

#include "hmi/simulation/deadlines.hpp"
#include "hmi/simulation/record.hpp"
#include "hmi/simulation/tally.hpp"

namespace ptlink::test::promises {

/// The latest value wins, the link's state and faults are told, and `sync` means confirmed.
void judge_calls(const Record& record, const Deadlines& deadlines, Tally& tally);
/// Each press is reported once, and counts unless it is late. A hold lasts while it is proven.
void judge_buttons(const Record& record, Tally& tally);
/// A loss of memory is reported, and nothing else is taken for one. The panel heals.
void judge_memory(const Record& record, const Deadlines& deadlines, Tally& tally);
/// No entry is lost or undone, and none is made up. The operator's screen counts as one.
void judge_entries(const Record& record, const Deadlines& deadlines, Tally& tally);
/// What is urgent goes first, nothing starves, and an idle line is nearly free.
void judge_urgency(const Record& record, const Deadlines& deadlines, Tally& tally);
/// It writes only its tags.
void judge_writes(const Record& record, Tally& tally);

inline void judge(const Record& record, Tally& tally) {
  const Deadlines deadlines{record};
  judge_calls(record, deadlines, tally);
  judge_buttons(record, tally);
  judge_memory(record, deadlines, tally);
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
