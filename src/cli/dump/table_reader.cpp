#include "cli/dump/table_reader.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace ptlink::cli {
namespace {

// After so many unreadable strings in a row, the line or the string coding may be at fault.
constexpr int suspicious_run = 25;

Cell cell_of(std::uint32_t bits) {
  return {.bits = bits};
}

Cell cell_of(Numeral numeral) {
  return {.bits = numeral.raw};
}

Cell cell_of(const std::string& bytes) {
  return {.bytes = bytes};
}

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
  void read_part(int first, int count) {
    switch (area_) {
      case Area::word:
        append(ReadWords{.first = first, .count = count});
        break;
      case Area::numeral:
        append(ReadNumerals{.first = first, .count = count});
        break;
      case Area::string:
        read_strings(first, count);
        break;
      case Area::bit:
        append(ReadBits{.first = first, .count = count});
        break;
    }
  }

  // A string that holds ESC or CR breaks its own reply, and must not take the others with it.
  void read_strings(int first, int count) {
    try {
      append(ReadRawStrings{.first = first, .count = count});
      unreadable_run_ = 0;
    } catch (const Error& error) {
      if (error.code() != Errc::damaged_reply) {
        throw;
      }
      if (count == 1) {
        note_unreadable(first);
      } else {
        read_strings(first, count / 2);
        read_strings(first + count / 2, count - count / 2);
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

  template <typename Read>
  void append(const Read& read) {
    typename Read::Result values;
    persist(context_, client_, [&] { values = client_.exec(read); });
    int address = read.first;
    for (const typename Read::Result::value_type& value : std::as_const(values)) {
      Cell& cell = contents_.cells.emplace_back(cell_of(value));
      cell.area = area_;
      cell.address = address++;
    }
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
