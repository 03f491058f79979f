#include "cli/nt/preset.hpp"

#include <algorithm>

#include "base/sheet.hpp"
#include "cli/core/files.hpp"
#include "cli/dump/dump_file.hpp"
#include "panel/layout.hpp"

namespace ptlink::cli {
namespace {

bool is_terminal_state(const Cell& cell, const std::vector<layout::Extent>& areas) {
  if (cell.area == Area::numeral) {
    return cell.address >= first_clock_entry && cell.address <= last_clock_entry;
  }
  return std::ranges::any_of(
      areas, [&cell](const layout::Extent& area) { return area.holds(cell.area, cell.address); });
}

void preset_cell(sim::Terminal& terminal, const Cell& cell) {
  switch (cell.area) {
    case Area::word:
      return terminal.set_word(cell.address, static_cast<std::uint16_t>(cell.bits));
    case Area::numeral:
      return terminal.set_numeral(cell.address, {cell.bits});
    case Area::string:
      return terminal.set_raw_string(cell.address, cell.bytes);
    case Area::bit:
      return terminal.set_bit(cell.address, cell.bits != 0);
  }
}

}  // namespace

void preset_from_dump(const Context& context, sim::Terminal& terminal, const std::string& path) {
  const std::vector<layout::Extent> areas =
      layout::extents(context.system_areas(), context.memory_link_options().model);
  for (const Cell& cell : read_dump_file(context, path, read_file(path, max_sheet_size))) {
    if (!is_terminal_state(cell, areas)) {
      explain_as(path, [&] { preset_cell(terminal, cell); });
    }
  }
}

}  // namespace ptlink::cli
