#pragma once

#include "cli/decode/explanation.hpp"

namespace ptlink::cli {

/// The `Explainer` of Online Transfer. It knows the frames by their letters, which memory link
/// does not use, and so needs no model.
std::optional<Explanation> explain_transfer(std::string_view bytes, Sender sender);

/// The `Explainer` of any other frame on the line of an NT20M or NT600M. It only says so.
std::optional<Explanation> explain_run_mode(std::string_view bytes, Sender sender);

}  // namespace ptlink::cli
