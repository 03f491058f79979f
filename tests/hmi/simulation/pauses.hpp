#pragma once

#include <chrono>
#include <cstddef>

#include <ptlink/session/trace.hpp>

#include "hmi/simulation/record.hpp"
#include "hmi/simulation/tally.hpp"

namespace ptlink::test::promises {

/// A client that has lost a frame right behind a write takes the terminal for a slow one, and for a
/// while pauses after each write. No deadline holds then, so each such write counts as a trouble.
class Pauses {
 public:
  Pauses(Record& record, Tally& tally) : record_{record}, tally_{tally} {}

  void trace(const TraceRecord& trace) {
    if (trace.kind == TraceRecord::Kind::note && trace.bytes.ends_with("slowing down")) {
      slowed_ = true;
    }
  }

  /// Call it whenever the record has gained frames or traffic.
  void follow() {
    for (; followed_ < record_.frames.size(); ++followed_) {
      const HostFrame& frame = record_.frames[followed_];
      if (followed_ > 0 && record_.frames[followed_ - 1].writes()) {
        follow_write(record_.frames[followed_ - 1], frame.time);
      }
      if (slowed_ && frame.writes()) {
        tally_.add(Row::slowed_write);
        record_.add_trouble({frame.time, frame.time + longest_pause});
      }
    }
  }

 private:
  static constexpr std::chrono::seconds longest_pause{1};

  void follow_write(const HostFrame& write, Time next) {
    // A terminal that really is slow ignores a fence that comes at once.
    if (next == write.time && record_.terminal.quirks.write_time.count() > 0) {
      record_.add_trouble({next, next + longest_pause});
    }
    slowed_ = slowed_ && next != write.time && next != record_.last_acknowledgement;
  }

  Record& record_;
  Tally& tally_;
  std::size_t followed_ = 0;
  bool slowed_ = false;
};

}  // namespace ptlink::test::promises
