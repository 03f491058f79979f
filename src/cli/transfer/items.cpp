#include "cli/transfer/items.hpp"

#include <algorithm>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/strings.hpp"

namespace ptlink::cli {

using transfer::Item;

bool is_screen(const Item& item) {
  return item.kind == transfer::ItemKind::screen;
}

std::size_t total_bytes(Items items) {
  std::size_t total = 0;
  for (const Item& item : items) {
    total += item.bytes.size();
  }
  return total;
}

std::string list_items(Items items) {
  std::vector<std::string> parts;
  for (auto first = items.begin(); first != items.end();) {
    const auto breaks_run = [](const Item& one, const Item& next) {
      return !is_screen(one) || !is_screen(next) || next.number != one.number + 1;
    };
    const auto last = std::min(std::adjacent_find(first, items.end(), breaks_run), items.end() - 1);
    if (!is_screen(*first)) {
      parts.push_back(to_string(*first));
    } else {
      const bool alone = last == first && (last + 1 == items.end() || !is_screen(last[1]));
      const bool goes_on = first != items.begin() && is_screen(first[-1]);
      const char* noun = alone ? "screen " : "screens ";
      parts.push_back(fmt::format("{}{}{}", goes_on ? "" : noun, first->number,
                                  last == first ? "" : fmt::format("-{}", last->number)));
    }
    first = last + 1;
  }
  return parts.empty() ? "nothing" : fmt::to_string(fmt::join(parts, ", "));
}

Json describe_items(const std::string& file, transfer::Model model, Items items) {
  std::vector<int> screens;
  std::vector<std::string> others;
  for (const Item& item : items) {
    if (is_screen(item)) {
      screens.push_back(item.number);
    } else {
      others.push_back(to_string(item));
    }
  }
  return Json::object({{"file", file},
                       {"model", to_lower(to_string(model))},
                       {"screens", screens},
                       {"data", others},
                       {"bytes", total_bytes(items)}});
}

}  // namespace ptlink::cli
