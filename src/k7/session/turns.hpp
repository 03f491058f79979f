#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include "link/session/time.hpp"

namespace ptlink::k7 {

/// Decides which station has the line next. Those with work take turns, a request each.
///
/// That alone would leave the others one exchange for each timeout of a silent station. So when a
/// timeout has kept an answering station waiting, all silent ones rest for as long again. They rest
/// even if the line falls idle, since a caller that awaits each result has no work queued in
/// between.
class Turns {
 public:
  void job_added(int station) { ++stations_[station].jobs; }
  void job_removed(int station) { --stations_[station].jobs; }

  /// Gives the line to the station that has waited longest, if any may have it at `now`.
  std::optional<int> take(session::TimePoint now);
  /// When `take` next gives a station, which may be long past.
  [[nodiscard]] std::optional<session::TimePoint> next_turn() const;

  void answered(int station);
  void timed_out(int station, session::TimePoint started, session::TimePoint now);

  [[nodiscard]] bool all_silent() const;
  /// The station to ask whether the line is alive, if any has been used.
  [[nodiscard]] std::optional<int> likeliest_to_answer() const;

 private:
  struct Station {
    int jobs = 0;
    bool silent = false;
    std::uint64_t last_turn = 0;
  };

  [[nodiscard]] session::TimePoint ready_at(const Station& station) const;

  std::map<int, Station> stations_;
  std::uint64_t turns_ = 0;
  session::TimePoint rest_ends_ = session::TimePoint::min();
};

}  // namespace ptlink::k7
