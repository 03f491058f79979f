#pragma once

// The bytes, digits and sums that every protocol here builds its frames from.

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace ptlink::ascii {

inline constexpr char esc = '\x1B';
inline constexpr char cr = '\r';
inline constexpr char xon = '\x11';
inline constexpr char xoff = '\x13';
inline constexpr unsigned char max_7_bit = 0x7F;

inline constexpr unsigned bits_per_digit = 4;
inline constexpr unsigned digit_mask = 0xF;
inline constexpr unsigned decimal_base = 10;
inline constexpr std::string_view hex_digits = "0123456789ABCDEF";

/// An error code with a letter counts from here, apart from those that read as decimal.
inline constexpr int first_lettered_code = 0x100;

/// What `digit_value` gives for anything but 0-9 and A-F.
inline constexpr std::uint8_t not_a_digit = 0xFF;

// A table, because digits and letters alternate too randomly for a branch.
inline constexpr auto digit_table = [] {
  constexpr std::size_t byte_values = 256;
  std::array<std::uint8_t, byte_values> table{};
  table.fill(not_a_digit);
  for (std::size_t value = 0; value < hex_digits.size(); ++value) {
    table.at(static_cast<unsigned char>(hex_digits[value])) = static_cast<std::uint8_t>(value);
  }
  return table;
}();

constexpr unsigned digit_value(char digit) noexcept {
  return digit_table[static_cast<unsigned char>(digit)];
}

/// The number that one to eight upper-case digits spell in base 10 or 16.
constexpr std::optional<std::uint32_t> parse_digits(std::string_view digits,
                                                    unsigned base) noexcept {
  if (digits.empty()) {
    return std::nullopt;
  }
  std::uint32_t number = 0;
  for (const char digit : digits) {
    const unsigned value = digit_value(digit);
    if (value >= base) {
      return std::nullopt;
    }
    number = number * base + value;
  }
  return number;
}

constexpr std::optional<std::uint32_t> parse_hex(std::string_view digits) noexcept {
  return parse_digits(digits, hex_digits.size());
}

constexpr std::optional<std::uint32_t> parse_decimal(std::string_view digits) noexcept {
  return parse_digits(digits, decimal_base);
}

/// How many hex digits `value` needs: at least one.
constexpr std::size_t hex_width(std::uint32_t value) noexcept {
  return (static_cast<std::size_t>(std::bit_width(value | 1U)) + bits_per_digit - 1) /
         bits_per_digit;
}

/// The low byte of the sum of all bytes.
constexpr std::uint8_t byte_sum(std::string_view bytes) noexcept {
  std::uint8_t sum = 0;
  for (const char byte : bytes) {
    sum = static_cast<std::uint8_t>(sum + static_cast<unsigned char>(byte));
  }
  return sum;
}

}  // namespace ptlink::ascii
