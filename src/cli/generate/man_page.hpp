#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "cli/core/command.hpp"

namespace ptlink::cli {

/// The source of one man page for `root` and all below it, in ASCII.
std::vector<std::string> man_page_lines(const Command& root, std::chrono::year_month_day date);

}  // namespace ptlink::cli
