#pragma once

#include <vector>

#include "cli/dump/selection.hpp"
#include "cli/nt/terminal.hpp"

namespace ptlink::cli {

/// What a terminal's tables were found to hold.
struct TableContents {
  std::vector<Cell> cells{};
  std::vector<int> unreadable_strings{};  ///< Entries whose reply was broken on every try.
  std::vector<Area> missing_tables{};     ///< Those that the terminal has no commands for.
};

/// Reads what is selected, finding the tables' sizes first. Carries on after a lost port. Throws
/// `Error`, also if a selected address lies beyond its table.
TableContents read_selection(const Context& context, BlockingClient& client,
                             const Selection& selection);

}  // namespace ptlink::cli
