#include "cli/dump/table_reader.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "cli/core/text.hpp"
#include "cli/nt/cell_access.hpp"

namespace ptlink::cli {
namespace {

// After so many unreadable strings in a row, the line or the string coding may be at fault.
constexpr int suspicious_run = 25;

class TableReader {
 public:
  TableReader(const Context& context, BlockingClient& client)
      : context_{context}, client_{client} {}

  TableContents read(const Selection& selection) {
    std::vector<CellRange> ranges;
    for (const Area area : all_areas) {
      if (selection.includes(area) && find_size(area)) {
        check_holds(area, selection.last_named(area));
        std::ranges::copy(selection.ranges(area, sizes_.at(area)), std::back_inserter(ranges));
      }
    }
    for_each_request(context_.console(), ranges,
                     [this](const CellRange& part) { read_part(part); });
    return contents_;
  }

 private:
  bool find_size(Area area) {
    const auto find = [&] {
      sizes_[area] = find_table_size(client_, context_.memory_link_options().model, area);
    };
    const bool supported = is_supported(client_, [&] { persist(context_, client_, find); });
    if (!supported) {
      contents_.missing_tables.push_back(area);
    }
    return supported;
  }

  void check_holds(Area area, int address) const {
    if (address >= sizes_.at(area)) {
      throw Error{
          TerminalError::out_of_range,
          fmt::format("--area names {}, but the terminal has {}", describe_range(area, address, 1),
                      counted(static_cast<std::size_t>(sizes_.at(area)), to_string(area)))};
    }
  }

  // A string that holds ESC or CR breaks its own reply, and must not take the others with it.
  void read_part(const CellRange& part) {
    const auto [area, first, count] = part;
    try {
      append(part);
      unreadable_run_ = 0;
    } catch (const Error& error) {
      if (area != Area::string || error.code() != Errc::damaged_reply) {
        throw;
      }
      if (count == 1) {
        note_unreadable(first);
      } else {
        read_part({area, first, count / 2});
        read_part({area, first + count / 2, count - count / 2});
      }
    }
  }

  void note_unreadable(int entry) {
    contents_.unreadable_strings.push_back(entry);
    if (++unreadable_run_ % suspicious_run == 0) {
      // Throws unless some other string can be read.
      const bool any_read = !contents_.cells.empty() && contents_.cells.back().area == Area::string;
      const ReadRawStrings other{.first = any_read ? contents_.cells.back().address
                                                   : sizes_.at(Area::string) - 1};
      persist(context_, client_, [&] { client_.exec(other); });
    }
  }

  void append(const CellRange& range) {
    std::vector<Cell> cells;
    persist(context_, client_, [&] { cells = read_cells(client_, range); });
    contents_.cells.insert(contents_.cells.end(), cells.begin(), cells.end());
  }

  const Context& context_;
  BlockingClient& client_;
  TableContents contents_;
  std::map<Area, int> sizes_;
  int unreadable_run_ = 0;
};

}  // namespace

TableContents read_selection(const Context& context, BlockingClient& client,
                             const Selection& selection) {
  return TableReader{context, client}.read(selection);
}

}  // namespace ptlink::cli
