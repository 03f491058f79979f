#pragma once

#include <cstdint>
#include <ostream>

#include <ptlink/protocol/model.hpp>

#include "reliability/counts.hpp"

namespace ptlink::test {

/// What the session has to live with. In each, half the terminals have Response off.
enum class Weather {
  clean,        ///< No faults.
  one_percent,  ///< 1% of frames damaged or lost, and default options.
  /// Every fault, on up to 30% of frames; random options, cancellations, bad input, an application
  /// that is slow to take events, and an operator who leaves RUN.
  hostile,
};

inline constexpr int operations_per_episode = 250;

/// Runs a new session, line and terminal on a fake clock, and adds to `counts`. The seed decides
/// everything. Frames, outcomes and broken guarantees go to `log`, if there is one.
void run_episode(Model model, Weather weather, std::uint64_t seed, Counts& counts,
                 std::ostream* log = nullptr);

/// Runs the episodes with seeds from 1 that make up `operations`.
Counts simulate(Model model, Weather weather, std::uint64_t operations);

}  // namespace ptlink::test
