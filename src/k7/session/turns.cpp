#include "k7/session/turns.hpp"

#include <algorithm>

namespace ptlink::k7 {

using session::TimePoint;

std::optional<int> Turns::take(TimePoint now) {
  std::optional<int> chosen;
  for (const auto& [number, station] : stations_) {
    const bool ready = station.jobs > 0 && ready_at(station) <= now;
    if (ready && (!chosen || station.last_turn < stations_.at(*chosen).last_turn)) {
      chosen = number;
    }
  }
  if (chosen) {
    stations_.at(*chosen).last_turn = ++turns_;
  }
  return chosen;
}

std::optional<TimePoint> Turns::next_turn() const {
  std::optional<TimePoint> next;
  for (const auto& [number, station] : stations_) {
    if (station.jobs > 0) {
      next = session::earliest(next, ready_at(station));
    }
  }
  return next;
}

void Turns::answered(int station) {
  stations_[station].silent = false;
}

void Turns::timed_out(int station, TimePoint started, TimePoint now) {
  stations_[station].silent = true;
  const bool others_waited = std::ranges::any_of(
      stations_, [](const auto& entry) { return entry.second.jobs > 0 && !entry.second.silent; });
  if (others_waited) {
    rest_ends_ = now + (now - started);
  }
}

bool Turns::all_silent() const {
  return std::ranges::all_of(stations_, [](const auto& entry) { return entry.second.silent; });
}

std::optional<int> Turns::likeliest_to_answer() const {
  const auto likelier = [](const Station& one, const Station& other) {
    if (one.silent != other.silent) {
      return other.silent;
    }
    return one.silent ? one.last_turn < other.last_turn : one.last_turn > other.last_turn;
  };
  const auto best =
      std::ranges::min_element(stations_, likelier, [](const auto& entry) { return entry.second; });
  return best != stations_.end() ? std::optional{best->first} : std::nullopt;
}

TimePoint Turns::ready_at(const Station& station) const {
  return station.silent ? rest_ends_ : TimePoint::min();
}

}  // namespace ptlink::k7
