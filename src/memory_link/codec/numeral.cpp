#include <bit>
#include <cstdlib>
#include <limits>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/numeral.hpp>

#include "base/ascii.hpp"

namespace ptlink {
namespace {

constexpr std::uint32_t bcd_minus = 0xF0000000;

struct Span {
  std::int64_t least;
  std::int64_t most;
  std::string_view name;
};

constexpr Span bcd_span{.least = -9'999'999, .most = 99'999'999, .name = "BCD"};
constexpr Span binary_span{.least = std::numeric_limits<std::int32_t>::min(),
                           .most = std::numeric_limits<std::int32_t>::max(),
                           .name = "binary"};

const Span& span_of(NumeralCoding coding) {
  return coding == NumeralCoding::bcd ? bcd_span : binary_span;
}

std::uint64_t most_unsigned(NumeralCoding coding) {
  return coding == NumeralCoding::bcd ? bcd_span.most : std::numeric_limits<std::uint32_t>::max();
}

std::uint32_t to_bcd(std::uint32_t magnitude) {
  std::uint32_t digits = 0;
  for (unsigned shift = 0; magnitude != 0; shift += ascii::bits_per_digit) {
    digits |= (magnitude % ascii::decimal_base) << shift;
    magnitude /= ascii::decimal_base;
  }
  return digits;
}

std::optional<std::int32_t> from_bcd(std::uint32_t digits) {
  std::uint32_t magnitude = 0;
  for (std::uint32_t weight = 1; digits != 0; weight *= ascii::decimal_base) {
    const std::uint32_t digit = digits & ascii::digit_mask;
    if (digit >= ascii::decimal_base) {
      return std::nullopt;
    }
    magnitude += digit * weight;
    digits >>= ascii::bits_per_digit;
  }
  return static_cast<std::int32_t>(magnitude);
}

}  // namespace

Numeral Numeral::from(std::int64_t number, NumeralCoding coding) {
  std::error_code error;
  const Numeral numeral = from(number, coding, error);
  if (error) {
    const Span& span = span_of(coding);
    throw Error{error, fmt::format("{} does not fit a {} numeral, which holds {} to {}", number,
                                   span.name, span.least, span.most)};
  }
  return numeral;
}

Numeral Numeral::from(std::int64_t number, NumeralCoding coding, std::error_code& error) noexcept {
  const Span& span = span_of(coding);
  if (number < span.least || number > span.most) {
    error = Errc::numeral_out_of_range;
    return {};
  }
  error.clear();
  if (coding == NumeralCoding::binary) {
    return {static_cast<std::uint32_t>(number)};
  }
  const std::uint32_t digits = to_bcd(static_cast<std::uint32_t>(std::abs(number)));
  return {number < 0 ? bcd_minus | digits : digits};
}

std::int32_t Numeral::value(NumeralCoding coding) const {
  std::error_code error;
  const std::int32_t number = value(coding, error);
  if (error) {
    throw Error{error, fmt::format("0x{:08X} is not BCD; check how the numeral is stored", raw)};
  }
  return number;
}

std::int32_t Numeral::value(NumeralCoding coding, std::error_code& error) const noexcept {
  error.clear();
  if (coding == NumeralCoding::binary) {
    return std::bit_cast<std::int32_t>(raw);
  }
  const bool negative = (raw & bcd_minus) == bcd_minus;
  const std::optional<std::int32_t> magnitude = from_bcd(negative ? raw & ~bcd_minus : raw);
  if (!magnitude) {
    error = Errc::invalid_value;
    return 0;
  }
  return negative ? -*magnitude : *magnitude;
}

Numeral Numeral::from_unsigned(std::uint64_t number, NumeralCoding coding) {
  std::error_code error;
  const Numeral numeral = from_unsigned(number, coding, error);
  if (error) {
    throw Error{error, fmt::format("{} does not fit an unsigned {} numeral, which holds 0 to {}",
                                   number, span_of(coding).name, most_unsigned(coding))};
  }
  return numeral;
}

Numeral Numeral::from_unsigned(std::uint64_t number, NumeralCoding coding,
                               std::error_code& error) noexcept {
  if (number > most_unsigned(coding)) {
    error = Errc::numeral_out_of_range;
    return {};
  }
  error.clear();
  const auto bits = static_cast<std::uint32_t>(number);
  return {coding == NumeralCoding::bcd ? to_bcd(bits) : bits};
}

std::uint32_t Numeral::unsigned_value(NumeralCoding coding) const {
  std::error_code error;
  const std::uint32_t number = unsigned_value(coding, error);
  if (error) {
    throw Error{error,
                fmt::format("0x{:08X} is not unsigned BCD; check how the numeral is stored", raw)};
  }
  return number;
}

std::uint32_t Numeral::unsigned_value(NumeralCoding coding, std::error_code& error) const noexcept {
  error.clear();
  if (coding == NumeralCoding::binary) {
    return raw;
  }
  const std::optional<std::int32_t> number = from_bcd(raw);
  if (!number) {
    error = Errc::invalid_value;
  }
  return static_cast<std::uint32_t>(number.value_or(0));
}

}  // namespace ptlink
