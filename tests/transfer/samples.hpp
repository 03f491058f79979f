#pragma once

#include <array>
#include <ostream>
#include <random>
#include <string>
#include <vector>

#include <fmt/format.h>

#include <ptlink/transfer/items.hpp>

#include "support/frames.hpp"

namespace ptlink::transfer {

inline void PrintTo(const Item& item, std::ostream* stream) {
  *stream << to_string(item) << " of " << item.bytes.size() << " bytes";
}

}  // namespace ptlink::transfer

namespace ptlink::test {

/// ESC, `body`, Online Transfer's checksum and CR. Shares no code with the library.
inline std::string negated(std::string_view body) {
  unsigned sum = 0;
  for (const char byte : body) {
    sum += 256U - static_cast<unsigned char>(byte);
  }
  return framed(fmt::format("{}{:02X}", body, sum % 256));
}

/// The same on every platform.
inline transfer::Bytes sample_bytes(std::size_t size, int seed) {
  std::mt19937 random{static_cast<unsigned>(seed)};
  transfer::Bytes bytes(size);
  for (std::uint8_t& byte : bytes) {
    byte = static_cast<std::uint8_t>(random());
  }
  return bytes;
}

/// `count` screens of awkward sizes, numbered `step` apart.
inline std::vector<transfer::Item> sample_screens(int count, int step = 1) {
  constexpr std::array<std::size_t, 9> sizes{124, 1, 301, 248, 2, 125, 57, 123, 80};
  std::vector<transfer::Item> screens;
  for (int index = 0; index < count; ++index) {
    const auto place = static_cast<std::size_t>(index);
    const std::size_t size = place % 50 == 9 ? 2000 + 9 * place : sizes.at(place % sizes.size());
    screens.push_back({.number = (index + 1) * step, .bytes = sample_bytes(size, index)});
  }
  return screens;
}

/// Those screens, marks that end on a full packet, and tables that are mostly zero.
inline std::vector<transfer::Item> sample_items(int screen_count, int step = 1) {
  using transfer::ItemKind;
  std::vector<transfer::Item> items = sample_screens(screen_count, step);
  transfer::Bytes tables = sample_bytes(40, 3);
  tables.resize(700);
  items.push_back({.kind = ItemKind::marks, .bytes = sample_bytes(248, 1)});
  items.push_back({.kind = ItemKind::system_memory, .bytes = {0x00, 0x01}});
  items.push_back({.kind = ItemKind::memory_tables, .bytes = tables});
  return items;
}

}  // namespace ptlink::test
