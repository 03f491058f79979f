#pragma once

#include <string>
#include <vector>

#include "cli/core/command.hpp"

namespace ptlink::cli {

/// Stores the values of a file of "name = value" lines, where a name is one of `options` without
/// its dashes. Throws `BadInput`, which names the line and the cause.
void apply_config_file(const std::string& path, const std::vector<Parameter>& options);

}  // namespace ptlink::cli
