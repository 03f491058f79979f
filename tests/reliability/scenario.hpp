#pragma once

#include <cstdint>
#include <optional>

#include <ptlink/session/options.hpp>
#include <ptlink/sim/gateway.hpp>
#include <ptlink/sim/line.hpp>
#include <ptlink/sim/terminal.hpp>

#include "link/sim/dice.hpp"
#include "reliability/simulation.hpp"

namespace ptlink::test {

/// How the three parties of one episode are set up.
struct Scenario {
  Options host{};
  std::uint32_t session_seed = 0;
  sim::LineOptions line{};
  sim::TerminalOptions terminal{};
  std::optional<sim::GatewayOptions> gateway{};
};

Scenario random_scenario(Weather weather, sim::Dice& dice, Model model = Model::nt31);

}  // namespace ptlink::test
