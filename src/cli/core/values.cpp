#include "cli/core/values.hpp"

#include <algorithm>
#include <charconv>
#include <limits>
#include <locale>
#include <sstream>

#include <fmt/format.h>

#include "base/strings.hpp"
#include "cli/core/text.hpp"

namespace ptlink::cli {

std::int64_t parse_integer(std::string_view text, std::int64_t min, std::int64_t max) {
  constexpr int decimal = 10;
  constexpr int hex = 16;

  std::string_view digits = text;
  const bool negative = digits.starts_with('-');
  if (negative || digits.starts_with('+')) {
    digits.remove_prefix(1);
  }
  const bool is_hex = digits.starts_with("0x") || digits.starts_with("0X");
  if (is_hex) {
    digits.remove_prefix(2);
  }

  std::uint64_t magnitude = 0;
  const char* const end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, magnitude, is_hex ? hex : decimal);
  if (digits.empty() || stop != end) {
    throw BadInput{fmt::format("{} is not a whole number; write decimal digits, or hex after 0x",
                               quote(text))};
  }
  if (error == std::errc{} && std::in_range<std::int64_t>(magnitude)) {
    const std::int64_t number = static_cast<std::int64_t>(magnitude) * (negative ? -1 : 1);
    if (number >= min && number <= max) {
      return number;
    }
  }
  throw BadInput{fmt::format("{} is out of range ({} to {})", quote(text), min, max)};
}

std::uint16_t parse_word(std::string_view text) {
  return parse_as<std::uint16_t>(text, 0, std::numeric_limits<std::uint16_t>::max());
}

bool parse_boolean(std::string_view text) {
  static const Choices<bool> choices{{"1", true},    {"0", false},   {"on", true},
                                     {"off", false}, {"true", true}, {"false", false},
                                     {"yes", true},  {"no", false}};
  return choices.parse(text);
}

double parse_probability(std::string_view text) {
  constexpr double percent = 100;
  const bool is_percentage = text.ends_with('%');
  std::istringstream stream{std::string{text.substr(0, text.size() - (is_percentage ? 1 : 0))}};
  stream.imbue(std::locale::classic());
  double number = 0;
  stream >> number;
  const double probability = is_percentage ? number / percent : number;
  if (stream.fail() || !stream.eof() || probability < 0 || probability > 1) {
    throw BadInput{
        fmt::format("{} is not a probability; write 0 to 1, or 0% to 100%", quote(text))};
  }
  return probability;
}

std::size_t parse_name(std::string_view text, const std::vector<std::string>& names) {
  const auto found = std::ranges::find(names, to_lower(text));
  if (found == names.end()) {
    throw BadInput{fmt::format("expected {}, not {}", list_alternatives(names), quote(text))};
  }
  return static_cast<std::size_t>(found - names.begin());
}

}  // namespace ptlink::cli
