#pragma once

#include "cli/core/context.hpp"
#include "cli/decode/explanation.hpp"

namespace ptlink::cli {

/// Explains memory link's frames. Give it those of one capture in order: some read as a request or
/// as a reply, and the request before them decides.
Explainer memory_link_explainer(const Context& context);

}  // namespace ptlink::cli
