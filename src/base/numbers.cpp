#include "base/numbers.hpp"

#include <charconv>
#include <cmath>
#include <limits>
#include <locale>
#include <sstream>
#include <utility>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

#include "base/strings.hpp"

namespace ptlink {
namespace {

std::string_view without_sign(std::string_view text) {
  return text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

bool has_hex_prefix(std::string_view digits) {
  return digits.starts_with("0x") || digits.starts_with("0X");
}

}  // namespace

std::int64_t parse_integer(std::string_view text, std::int64_t min, std::int64_t max) {
  constexpr int decimal = 10;
  constexpr int hex = 16;

  std::string_view digits = without_sign(text);
  const bool is_hex = has_hex_prefix(digits);
  if (is_hex) {
    digits.remove_prefix(2);
  }

  std::uint64_t magnitude = 0;
  const char* const end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, magnitude, is_hex ? hex : decimal);
  if (digits.empty() || stop != end) {
    throw Error{Errc::invalid_argument,
                quote(text) + " is not a whole number; write decimal digits, or hex after 0x"};
  }
  if (error == std::errc{} && std::in_range<std::int64_t>(magnitude)) {
    const auto number = static_cast<std::int64_t>(magnitude) * (text.starts_with('-') ? -1 : 1);
    if (number >= min && number <= max) {
      return number;
    }
  }
  throw Error{Errc::invalid_argument,
              fmt::format("{} is out of range ({} to {})", quote(text), min, max)};
}

double parse_real(std::string_view text) {
  if (has_hex_prefix(without_sign(text))) {
    constexpr std::int64_t largest_exact = std::int64_t{1} << std::numeric_limits<double>::digits;
    return static_cast<double>(parse_integer(text, -largest_exact, largest_exact));
  }
  // Not every standard library has `from_chars` for a double.
  std::istringstream stream{std::string{text}};
  stream.imbue(std::locale::classic());
  double number = 0;
  stream >> std::noskipws >> number;
  if (stream.fail() || !stream.eof() || !std::isfinite(number)) {
    throw Error{Errc::invalid_argument,
                quote(text) + " is not a number; write it like 1200 or -23.7, with no unit"};
  }
  return number;
}

}  // namespace ptlink
