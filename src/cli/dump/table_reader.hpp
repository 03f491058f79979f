#pragma once

#include <vector>

#include "cli/dump/cell_text.hpp"
#include "cli/nt/terminal.hpp"

namespace ptlink::cli {

/// What a terminal's tables were found to hold.
struct TableContents {
  std::vector<Cell> cells{};
  std::vector<int> unreadable_strings{};  ///< Entries whose reply was broken on every try.
  std::vector<Area> missing_tables{};     ///< Those that the terminal has no commands for.
};

/// Adds all of `area` to `contents`, finding its size first. Carries on after a lost port.
void read_table(const Context& context, BlockingClient& client, Area area, TableContents& contents);

}  // namespace ptlink::cli
