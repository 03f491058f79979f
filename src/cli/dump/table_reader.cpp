#include "cli/dump/table_reader.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "cli/nt/cell_access.hpp"

namespace ptlink::cli {
namespace {

// After so many unreadable strings in a row, the line or the string coding may be at fault.
constexpr int suspicious_run = 25;

class TableReader {
 public:
  TableReader(const Context& context, BlockingClient& client, Area area, TableContents& contents)
      : context_{context}, client_{client}, area_{area}, contents_{contents} {}

  void read_all() {
    const auto find_size = [this] {
      size_ = find_table_size(client_, context_.memory_link_options().model, area_);
    };
    if (!is_supported(client_, [&] { persist(context_, client_, find_size); })) {
      contents_.missing_tables.push_back(area_);
      return;
    }
    const int step = wire::max_read_count(area_);
    Progress progress{context_.console()};
    for (int first = 0; first < size_; first += step) {
      progress.show(fmt::format("Reading {}s", to_string(area_)), static_cast<std::size_t>(first),
                    static_cast<std::size_t>(size_));
      read_part(first, std::min(step, size_ - first));
    }
  }

 private:
  // A string that holds ESC or CR breaks its own reply, and must not take the others with it.
  void read_part(int first, int count) {
    try {
      append({.area = area_, .first = first, .count = count});
      unreadable_run_ = 0;
    } catch (const Error& error) {
      if (area_ != Area::string || error.code() != Errc::damaged_reply) {
        throw;
      }
      if (count == 1) {
        note_unreadable(first);
      } else {
        read_part(first, count / 2);
        read_part(first + count / 2, count - count / 2);
      }
    }
  }

  void note_unreadable(int entry) {
    contents_.unreadable_strings.push_back(entry);
    if (++unreadable_run_ % suspicious_run == 0) {
      // Throws unless some other string can be read.
      const bool any_read = !contents_.cells.empty() && contents_.cells.back().area == area_;
      const ReadRawStrings other{.first = any_read ? contents_.cells.back().address : size_ - 1};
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
  Area area_;
  TableContents& contents_;
  int size_ = 0;
  int unreadable_run_ = 0;
};

}  // namespace

void read_table(const Context& context, BlockingClient& client, Area area,
                TableContents& contents) {
  TableReader{context, client, area, contents}.read_all();
}

}  // namespace ptlink::cli
