#pragma once

#include <optional>

#include <ptlink/protocol/serial_settings.hpp>

#include "cli/core/context.hpp"

namespace ptlink::cli {

/// Warns, and then pings with each of the terminal's line settings until one gets an answer.
std::optional<SerialSettings> scan_line_settings(const Context& context);

}  // namespace ptlink::cli
