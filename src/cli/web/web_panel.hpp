#pragma once

#include <ptlink/sim/terminal.hpp>

#include "cli/core/simulate.hpp"
#include "hmi/tags/tag_table.hpp"

namespace ptlink::cli {

/// Like `simulate`, and meanwhile serves a page at `address` that shows and operates the terminal.
void simulate_with_page(Context& context, const SimulateOptions& options,
                        const ListenAddress& address, sim::Terminal& terminal,
                        const hmi::TagTable& tags);

}  // namespace ptlink::cli
