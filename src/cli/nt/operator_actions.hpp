#pragma once

#include <string>
#include <vector>

#include <ptlink/sim/terminal.hpp>

#include "cli/core/input_actions.hpp"
#include "hmi/tags/tag_table.hpp"

namespace ptlink::cli {

/// run, menu, halted or transmit.
std::string mode_name(sim::Mode mode);

/// What the operator of a simulated terminal can do. The actions refer to all three.
std::vector<InputAction> operator_actions(const Context& context, sim::Terminal& terminal,
                                          const hmi::TagTable& tags);

}  // namespace ptlink::cli
