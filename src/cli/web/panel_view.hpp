#pragma once

// What the page is told of a simulated terminal.

#include <ptlink/hmi/options.hpp>
#include <ptlink/sim/terminal.hpp>

#include "cli/core/context.hpp"
#include "cli/core/json.hpp"
#include "hmi/tags/tag_table.hpp"

namespace ptlink::cli {

/// What never changes: a title, the model, and the tags in the order of their file.
Json panel_layout(const Context& context, const hmi::TagTable& tags);

/// What the operator sees and hears now. The values are in the order of the layout.
Json panel_state(const sim::Terminal& terminal, const hmi::TagTable& tags,
                 const HmiOptions& options);

}  // namespace ptlink::cli
