#pragma once

#include <string>
#include <vector>

#include "cli/core/parser.hpp"

namespace ptlink::cli {

/// "ptlink k7 read".
std::string full_name(const CommandPath& path);

/// "--baud RATE" or "--json".
std::string option_usage(const Parameter& option);

/// "FIRST LAST VALUE [OPTIONS]".
std::string argument_usage(const CommandPath& path);

/// "Usage: ptlink fill FIRST LAST VALUE [OPTIONS]".
std::string usage_line(const CommandPath& path);

/// What `--help` prints for the last command of the path.
std::vector<std::string> help_lines(const CommandPath& path);

}  // namespace ptlink::cli
