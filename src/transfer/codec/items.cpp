#include <set>
#include <utility>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>
#include <ptlink/transfer/items.hpp>

#include "transfer/codec/layout.hpp"

namespace ptlink::transfer {
namespace {

constexpr int last_nt20m_screen = 250;
constexpr int last_nt600m_screen = 1000;

void check_item(const Item& item, Model model) {
  if (item.kind == ItemKind::screen) {
    check_screen_number(item.number, model);
  } else if (item.number != 0) {
    throw Error{Errc::invalid_argument,
                fmt::format("{}: only a screen has a number", to_string(item))};
  }
  if (item.bytes.empty() || item.bytes.size() > max_item_size) {
    throw Error{Errc::out_of_range, fmt::format("{} has {} bytes; an item has 1 to {}",
                                                to_string(item), item.bytes.size(), max_item_size)};
  }
}

}  // namespace

int last_screen(Model model) noexcept {
  return model == Model::nt20m ? last_nt20m_screen : last_nt600m_screen;
}

void check(const std::vector<Item>& items, Model model) {
  std::set<std::pair<ItemKind, int>> seen;
  std::size_t total = 0;
  for (const Item& item : items) {
    check_item(item, model);
    if (!seen.emplace(item.kind, item.number).second) {
      throw Error{Errc::invalid_argument, fmt::format("{} appears twice", to_string(item))};
    }
    total += item.bytes.size();
  }
  if (total > max_total_size) {
    throw Error{Errc::out_of_range,
                fmt::format("the items have {} bytes; the limit is {}", total, max_total_size)};
  }
}

std::string_view to_string(Model model) noexcept {
  return model == Model::nt20m ? "NT20M" : "NT600M";
}

std::string_view to_string(ItemKind kind) noexcept {
  switch (kind) {
    case ItemKind::screen:
      return "screen";
    case ItemKind::system_memory:
      return "system memory";
    case ItemKind::memory_tables:
      return "memory tables";
    case ItemKind::marks:
      return "marks";
  }
  return "unknown item";
}

std::string to_string(const Item& item) {
  return item.kind == ItemKind::screen ? fmt::format("screen {}", item.number)
                                       : std::string{to_string(item.kind)};
}

}  // namespace ptlink::transfer
