#include "base/choices.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/input_error.hpp"
#include "base/strings.hpp"

namespace ptlink {

std::string list_alternatives(const std::vector<std::string>& names) {
  if (names.size() < 2) {
    return names.empty() ? "" : names.front();
  }
  return fmt::format("{} or {}", fmt::join(names.begin(), names.end() - 1, ", "), names.back());
}

std::size_t parse_name(std::string_view text, const std::vector<std::string>& names) {
  const auto found = std::ranges::find(names, to_lower(text));
  if (found == names.end()) {
    throw input_error(fmt::format("expected {}, not {}", list_alternatives(names), quote(text)));
  }
  return static_cast<std::size_t>(found - names.begin());
}

bool parse_boolean(std::string_view text) {
  static const Choices<bool> choices{{"1", true},    {"0", false},   {"on", true},
                                     {"off", false}, {"true", true}, {"false", false},
                                     {"yes", true},  {"no", false}};
  return choices.parse(text);
}

}  // namespace ptlink
