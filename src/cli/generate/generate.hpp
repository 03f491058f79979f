#pragma once

#include "cli/core/command.hpp"

namespace ptlink::cli {

/// generate, and all below it. They read `root` when they run, so it must not move after this.
void add_generate_commands(Command& root);

}  // namespace ptlink::cli
