#pragma once

#include <string>
#include <string_view>

#include "cli/core/settings.hpp"
#include "cli/nt/cells.hpp"

namespace ptlink::cli {

/// The value of a cell in a dump, before CSV quoting. `parse_cell` gives the same cell back.
///
/// In a string, `\xHH` stands for a byte that would not survive an editor, and a leading apostrophe
/// keeps a spreadsheet from running it. A numeral that its coding cannot give is `raw:0xHHHHHHHH`.
std::string format_cell(const Cell& cell, const Settings& settings);

/// Throws `BadInput` or `Error`.
Cell parse_cell(Area area, int address, std::string_view value, const Settings& settings);

/// A whole number as a spreadsheet may save it, rewritten for `parse_integer`. Throws `BadInput`
/// for one whose separators mean different things in different countries.
std::string plain_number(std::string_view text);

}  // namespace ptlink::cli
