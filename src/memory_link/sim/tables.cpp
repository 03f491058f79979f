#include "memory_link/sim/tables.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

#include "memory_link/codec/checks.hpp"

namespace ptlink::sim {
namespace {

int table_size(Model model, Area area, std::optional<int> wanted) {
  const int most = readable_count(model, area);
  const int size = wanted.value_or(most);
  require_within(fmt::format("the size of the {} table", to_string(area)), size, std::min(1, most),
                 most);
  return size;
}

std::string blank_string() {
  return std::string(max_string_length, ' ');
}

}  // namespace

void require_within(std::string_view name, int value, int least, int most) {
  if (value < least || value > most) {
    throw Error{Errc::out_of_range,
                fmt::format("{} must be {} to {}, not {}", name, least, most, value)};
  }
}

Tables::Tables(const TerminalOptions& options)
    : model_{options.model},
      numeral_count_{table_size(model_, Area::numeral, options.numeral_count)},
      bit_count_{table_size(model_, Area::bit, options.bit_count)},
      cells_(static_cast<std::size_t>(readable_count(model_, Area::word) + numeral_count_ +
                                      bit_count_)),
      strings_(static_cast<std::size_t>(table_size(model_, Area::string, options.string_count)),
               blank_string()) {}

int Tables::size(Area area) const {
  switch (area) {
    case Area::numeral:
      return numeral_count_;
    case Area::string:
      return static_cast<int>(strings_.size());
    case Area::bit:
      return bit_count_;
    default:
      return readable_count(model_, area);
  }
}

int Tables::writable_size(Area area) const {
  return std::min(size(area), writable_count(model_, area));
}

std::uint32_t Tables::get(Area area, int address) const {
  return cells_[cell_of(area, address)];
}

void Tables::set(Area area, int address, std::uint32_t value) {
  cells_[cell_of(area, address)] = value;
}

std::uint16_t Tables::word(int address) const {
  return static_cast<std::uint16_t>(get(Area::word, address));
}

const std::string& Tables::string(int entry) const {
  return strings_[index_of(Area::string, entry)];
}

void Tables::set_string(int entry, std::string_view bytes) {
  strings_[index_of(Area::string, entry)] = bytes;
}

void Tables::clear(Area area, int address) {
  if (area == Area::string) {
    set_string(address, blank_string());
  } else {
    set(area, address, 0);
  }
}

void Tables::clear_all() {
  std::ranges::fill(cells_, 0);
  std::ranges::fill(strings_, blank_string());
}

std::size_t Tables::index_of(Area area, int address) const {
  if (size(area) == 0) {
    check_range(model_, area, Access::read, address, 1);
  }
  require_within(to_string(area), address, 0, size(area) - 1);
  return static_cast<std::size_t>(address);
}

std::size_t Tables::cell_of(Area area, int address) const {
  const int words_before = area == Area::word ? 0 : size(Area::word);
  const int numerals_before = area == Area::bit ? numeral_count_ : 0;
  return static_cast<std::size_t>(words_before + numerals_before) + index_of(area, address);
}

}  // namespace ptlink::sim
