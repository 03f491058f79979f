#include "cli/nt/cells.hpp"

#include <limits>

#include <fmt/format.h>

#include "memory_link/codec/model_traits.hpp"

namespace ptlink::cli {

int parse_address(std::string_view text) {
  return parse_as(text, 0, largest_count(Area::word) - 1);
}

std::string describe_range(Area area, int first, int count) {
  if (count == 1) {
    return fmt::format("{} {}", to_string(area), first);
  }
  return fmt::format("{}s {}-{}", to_string(area), first, first + count - 1);
}

Numeral parse_numeral(std::string_view text, NumeralFormat format) {
  if (format == NumeralFormat::raw) {
    return {parse_as<std::uint32_t>(text, 0, std::numeric_limits<std::uint32_t>::max())};
  }
  using Limits = std::numeric_limits<std::int64_t>;
  const std::int64_t number = parse_integer(text, Limits::min(), Limits::max());
  try {
    return Numeral::from(number, numeral_coding(format));
  } catch (const Error& error) {
    throw BadInput{fmt::format("{}; '--numerals raw' takes any 32 bits", error.what())};
  }
}

std::optional<std::int64_t> numeral_number(Numeral numeral, NumeralFormat format) {
  if (format == NumeralFormat::raw) {
    return numeral.raw;
  }
  std::error_code error;
  const std::int64_t number = numeral.value(numeral_coding(format), error);
  return error ? std::nullopt : std::optional{number};
}

}  // namespace ptlink::cli
