#include "cli/dump/selection.hpp"

#include <optional>

#include "base/ascii.hpp"
#include "base/strings.hpp"
#include "memory_link/codec/checks.hpp"
#include "memory_link/codec/model_traits.hpp"

namespace ptlink::cli {

void Selection::add(std::string_view list) {
  std::optional<Area> ranged;
  for (const std::string_view part : split(list, ',')) {
    const std::string_view item = trim(part);
    const std::size_t colon = item.find(':');
    if (colon != std::string_view::npos) {
      ranged = area_choices().parse(trim(item.substr(0, colon)));
      add_range(*ranged, item.substr(colon + 1));
    } else if (ranged && ascii::parse_decimal(item.substr(0, 1))) {
      add_range(*ranged, item);
    } else {
      whole_.insert(area_choices().parse(item));
      ranged.reset();
    }
  }
}

bool Selection::includes(Area area) const {
  return (whole_.empty() && named_.empty()) || whole_.contains(area) || named_.contains(area);
}

void Selection::check_model(Model model) const {
  for (const Area area : whole_) {
    check_range(model, area, Access::read, 0, 1);
  }
  for (const auto& [area, addresses] : named_) {
    check_range(model, area, Access::read, *addresses.rbegin(), 1);
  }
}

int Selection::last_named(Area area) const {
  return named_.contains(area) ? *named_.at(area).rbegin() : -1;
}

std::vector<CellRange> Selection::ranges(Area area, int size) const {
  if (whole_.contains(area) || !named_.contains(area)) {
    return {{area, 0, includes(area) ? size : 0}};
  }
  std::vector<CellRange> result;
  for (const int address : named_.at(area)) {
    if (!result.empty() && result.back().first + result.back().count == address) {
      ++result.back().count;
    } else {
      result.push_back({area, address, 1});
    }
  }
  return result;
}

void Selection::add_range(Area area, std::string_view text) {
  const std::vector<std::string_view> ends = split(text, '-');
  if (ends.size() > 2 || trim(ends.front()).empty() || trim(ends.back()).empty()) {
    throw BadInput{quote(text) + " is no range; write FIRST-LAST, as in word:100-199"};
  }
  const int first = parse_as(trim(ends.front()), 0, largest_count(area) - 1);
  const int last = parse_as(trim(ends.back()), 0, largest_count(area) - 1);
  if (last < first) {
    throw BadInput{quote(text) + " ends before it starts"};
  }
  for (int address = first; address <= last; ++address) {
    named_[area].insert(address);
  }
}

}  // namespace ptlink::cli
