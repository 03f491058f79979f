#pragma once

// Random commands and operator actions. They crowd a few addresses, so that requests repeat.

#include <ptlink/protocol/commands.hpp>
#include <ptlink/sim/terminal.hpp>

#include "link/sim/dice.hpp"
#include "reliability/items.hpp"

namespace ptlink::test {

/// Out of the commands' way.
inline constexpr SystemAreas workload_areas{.control = 5000, .notify = 5010};

/// Any legal command but `EnterTransmitMode`.
AnyCommand random_command(sim::Dice& dice);

/// A command that a client must refuse. Those that are split go wrong only in a later request.
AnyCommand random_bad_command(sim::Dice& dice);

/// Touches, enters something or changes the screen; now and then twice alike. `with_nuls` lets
/// text hold a NUL, which a session must take for damage until a second copy agrees.
void random_input(sim::Dice& dice, sim::Terminal& terminal, bool with_nuls);

/// Changes items that have just been read, so that a stale reply differs from a fresh one.
void disturb(sim::Dice& dice, sim::Terminal& terminal, const Items& items);

}  // namespace ptlink::test
