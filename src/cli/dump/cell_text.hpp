#pragma once

#include <string>
#include <string_view>

#include "cli/core/settings.hpp"
#include "cli/nt/cells.hpp"

namespace ptlink::cli {

/// What turns a cell's bits or bytes into its text.
struct CellCoding {
  NumeralFormat numerals = NumeralFormat::binary;
  Charset charset = Charset::latin1;
};

/// The value of a cell in a dump, before CSV quoting. `parse_cell` gives the same cell back.
///
/// In a string, `\xHH` stands for a byte that would not survive an editor. A leading apostrophe
/// keeps a spreadsheet from running it, and a last `\x20`, which is only padding, from converting
/// it. A numeral that its coding cannot give is `raw:0xHHHHHHHH`.
std::string format_cell(const Cell& cell, const CellCoding& coding);

/// Throws `BadInput` or `Error`.
Cell parse_cell(Area area, int address, std::string_view value, const CellCoding& coding);

}  // namespace ptlink::cli
