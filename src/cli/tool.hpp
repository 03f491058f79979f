#pragma once

#include <string>
#include <vector>

#include "cli/core/failure.hpp"
#include "cli/core/interrupt.hpp"
#include "cli/core/process.hpp"

namespace ptlink::cli {

/// Runs one command line, given without the program's name, and reports any error.
ExitStatus run_tool(const std::vector<std::string>& arguments, const Process& process,
                    Interrupt& interrupt);

}  // namespace ptlink::cli
