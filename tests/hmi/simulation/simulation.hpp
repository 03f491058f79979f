#pragma once

#include <cstdint>
#include <ostream>

#include "hmi/simulation/tally.hpp"

namespace ptlink::test::promises {

/// What an `Hmi` has to live with.
enum class Weather {
  clean,    ///< A sound line. The terminal restarts in an instant, and often wipes its memory.
  hostile,  ///< Also outages, hang-ups, the menu, spells of damage and vanishing notifications.
};

struct Conditions {
  Weather weather = Weather::clean;
  bool ns = false;  ///< An NS, in place of the NT models.
};

/// A step is one act of the program, the operator or the equipment, and the pause after it.
inline constexpr int steps_per_episode = 250;

/// Runs new rules, a line and a terminal on a fake clock, and has the models judge what happened.
/// The seed decides everything. Acts, frames and broken promises go to `log`, if there is one.
void run_episode(Conditions conditions, std::uint64_t seed, Tally& tally,
                 std::ostream* log = nullptr);

/// Runs the episodes with seeds from 1 that make up `steps`.
Tally simulate(Conditions conditions, std::uint64_t steps);

}  // namespace ptlink::test::promises
