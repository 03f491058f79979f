#include "cli/dump/table_reader.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace ptlink::cli {
namespace {

// So many in a row are the line's fault, or the string coding's, and not their text's.
constexpr int max_unreadable_run = 25;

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
    int size = 0;
    const auto find_size = [&] {
      size = find_table_size(client_, context_.memory_link_options().model, area_);
    };
    if (!is_supported(client_, [&] { persist(context_, client_, find_size); })) {
      contents_.missing_tables.push_back(area_);
      return;
    }
    const int step = wire::max_read_count(area_);
    Progress progress{context_.console()};
    for (int first = 0; first < size; first += step) {
      progress.show(fmt::format("Reading {}s", to_string(area_)), static_cast<std::size_t>(first),
                    static_cast<std::size_t>(size));
      read_part(first, std::min(step, size - first));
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
      if (error.code() != Errc::damaged_reply || unreadable_run_ == max_unreadable_run) {
        throw;
      }
      if (count == 1) {
        ++unreadable_run_;
        contents_.unreadable_strings.push_back(first);
      } else {
        read_strings(first, count / 2);
        read_strings(first + count / 2, count - count / 2);
      }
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
  int unreadable_run_ = 0;
};

}  // namespace

void read_table(const Context& context, BlockingClient& client, Area area,
                TableContents& contents) {
  TableReader{context, client, area, contents}.read_all();
}

}  // namespace ptlink::cli
