#pragma once

#include <vector>

#include <ptlink/sim/terminal.hpp>

#include "cli/core/input_actions.hpp"

namespace ptlink::cli {

/// What the operator of a simulated terminal can do. The actions refer to `terminal`.
std::vector<InputAction> operator_actions(sim::Terminal& terminal, NumeralFormat numerals);

}  // namespace ptlink::cli
