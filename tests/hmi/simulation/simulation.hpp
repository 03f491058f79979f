#pragma once

#include <array>
#include <cstdint>
#include <ostream>
#include <string_view>
#include <utility>

#include "hmi/simulation/tally.hpp"

namespace ptlink::test::promises {

/// What an `Hmi` has to live with.
enum class Weather {
  clean,    ///< A sound line. The terminal restarts, loses memory, is swapped, and ails.
  hostile,  ///< Also outages, the menu, damage, lost notifications and a suspended host.
};

struct Conditions {
  Weather weather = Weather::clean;
  bool ns = false;  ///< An NS, in place of the NT models.
};

/// A step is one act of the program, the operator or the equipment, and the pause after it.
inline constexpr int steps_per_episode = 250;

/// Runs a new core, a line and a terminal on a fake clock, and has the judges say how it went.
/// The seed decides everything. Acts, frames and broken promises go to `log`, if there is one.
void run_episode(Conditions conditions, std::uint64_t seed, Tally& tally,
                 std::ostream* log = nullptr);

/// Each kind of conditions, by the name of its column.
inline constexpr std::array<std::pair<std::string_view, Conditions>, 4> all_conditions{
    {{"clean", {.weather = Weather::clean}},
     {"hostile", {.weather = Weather::hostile}},
     {"ns-clean", {.weather = Weather::clean, .ns = true}},
     {"ns-hostile", {.weather = Weather::hostile, .ns = true}}}};

/// Runs the episodes with seeds from 1 that make up `steps`, and checks the ceilings. Polling makes
/// a step on an NS costly, so it gets half as many.
Tally simulate(Conditions conditions, std::uint64_t steps);

}  // namespace ptlink::test::promises
