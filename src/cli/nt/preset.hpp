#pragma once

#include <string>

#include <ptlink/sim/terminal.hpp>

#include "cli/core/context.hpp"

namespace ptlink::cli {

/// Puts the values of a dump in a simulated terminal, but for the clock and the system areas, which
/// tell its own state. Throws `BadInput`.
void preset_from_dump(const Context& context, sim::Terminal& terminal, const std::string& path);

}  // namespace ptlink::cli
