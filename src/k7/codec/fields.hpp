#pragma once

// The fields that frames are made of.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/ascii.hpp"

namespace ptlink::k7 {

/// Every number is hex, and all but words and NAK codes are one byte.
inline constexpr std::size_t digits_per_byte = 2;
inline constexpr std::size_t nak_code_size = 2;

/// A number of `size` bytes, high digit first.
inline std::string hex_field(std::size_t number, std::size_t size = 1) {
  std::string digits(size * digits_per_byte, '0');
  for (std::size_t place = digits.size(); place > 0; --place) {
    digits[place - 1] = ascii::hex_digits[number & ascii::digit_mask];
    number >>= ascii::bits_per_digit;
  }
  return digits;
}

/// Takes `count` characters from the front of `fields`, if it has that many.
constexpr std::optional<std::string_view> take(std::string_view& fields, std::size_t count) {
  if (fields.size() < count) {
    return std::nullopt;
  }
  const std::string_view taken = fields.substr(0, count);
  fields.remove_prefix(count);
  return taken;
}

/// Takes a number of one or two bytes, in upper case, from the front of `fields`.
constexpr std::optional<std::uint16_t> take_hex(std::string_view& fields, std::size_t size = 1) {
  const auto number = ascii::parse_hex(take(fields, size * digits_per_byte).value_or(""));
  if (!number) {
    return std::nullopt;
  }
  return static_cast<std::uint16_t>(*number);
}

}  // namespace ptlink::k7
