#include <algorithm>

#include <fmt/format.h>

#include <ptlink/k7/address.hpp>
#include <ptlink/k7/commands.hpp>
#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/text.hpp>

#include "base/ascii.hpp"
#include "base/strings.hpp"
#include "k7/codec/fields.hpp"
#include "k7/codec/items.hpp"

namespace ptlink::k7 {
namespace {

constexpr std::size_t prefix_size = 3;  // "%MW"
constexpr int padded_digits = 3;

[[noreturn]] void reject_address(std::string_view text, std::string_view reason,
                                 Errc cause = Errc::invalid_argument) {
  constexpr std::size_t most_shown = 40;
  throw Error{
      cause, fmt::format("\"{}{}\" is no PLC address: {}", escape_bytes(text.substr(0, most_shown)),
                         text.size() > most_shown ? "..." : "", reason)};
}

bool ends_in_bit_digit(const Address& address) {
  return address.width == Width::bit && !has_contacts(address.area);
}

/// Nothing if a digit is not decimal. A number beyond the last index stops growing there.
std::optional<std::int64_t> saturated_decimal(std::string_view digits) {
  std::int64_t number = 0;
  for (const char digit : digits) {
    const unsigned value = ascii::digit_value(digit);
    if (value >= ascii::decimal_base) {
      return std::nullopt;
    }
    number = std::min<std::int64_t>(number * ascii::decimal_base + value, Address::max_index + 1);
  }
  return number;
}

/// `digits` is not empty.
std::optional<std::int64_t> bit_index(std::string_view digits) {
  const auto word = saturated_decimal(digits.substr(0, digits.size() - 1));
  const unsigned bit = ascii::digit_value(digits.back());
  if (!word || bit == ascii::not_a_digit) {
    return std::nullopt;
  }
  return *word * bits_per_word + bit;
}

char letter_of(std::string_view letters, auto value) {
  const auto position = static_cast<std::size_t>(value);
  return position < letters.size() ? letters[position] : '?';
}

std::string spell(const Address& address, int least_digits) {
  const char area = letter_of(area_letters, address.area);
  const char width = letter_of(width_letters, address.width);
  if (ends_in_bit_digit(address) && address.index >= 0) {
    return fmt::format("%{}{}{:0{}}{:X}", area, width, address.index / bits_per_word, padded_digits,
                       address.index % bits_per_word);
  }
  return fmt::format("%{}{}{:0{}}", area, width, address.index, least_digits);
}

}  // namespace

Address parse_address(std::string_view text) {
  const std::string name = to_upper(text);
  if (!name.starts_with('%') || name.size() <= prefix_size) {
    reject_address(text, "write %, a device, a width and a number, as in %MW100 or %MX001F");
  }
  const std::size_t area = area_letters.find(name[1]);
  if (area == std::string_view::npos) {
    reject_address(text, "the device must be one of P, M, K, L, F, T, C, S and D");
  }
  const std::size_t width = width_letters.find(name[2]);
  if (width == std::string_view::npos) {
    reject_address(text, "the device must be followed by X (bit), B (byte) or W (word)");
  }

  Address address{.area = static_cast<Area>(area), .width = static_cast<Width>(width)};
  const std::string_view digits = std::string_view{name}.substr(prefix_size);
  const auto index = ends_in_bit_digit(address) ? bit_index(digits) : saturated_decimal(digits);
  if (!index) {
    reject_address(text, ends_in_bit_digit(address)
                             ? "a bit is a decimal word number and one hex digit, as in %MX001F"
                             : "the number must be decimal");
  }
  if (*index > Address::max_index) {
    reject_address(text, "the number is too large", Errc::out_of_range);
  }
  address.index = static_cast<int>(*index);
  return address;
}

Address parse_address(std::string_view text, std::error_code& error) {
  try {
    error.clear();
    return parse_address(text);
  } catch (const Error& failure) {
    error = failure.code();
    return {};
  }
}

std::string to_string(const Address& address) {
  return spell(address, 1);
}

std::string wire_name(const Address& address) {
  return spell(address, padded_digits);
}

void check_station(int station) {
  if (station < 0 || station > max_station) {
    throw Error{Errc::out_of_range,
                fmt::format("there is no station {}: they run from 0 to {}", station, max_station)};
  }
}

void check_items(const Address& first, std::int64_t count) {
  if (static_cast<std::size_t>(first.area) >= area_letters.size() ||
      static_cast<std::size_t>(first.width) >= width_letters.size()) {
    reject_address(to_string(first), "its device or width is unknown");
  }
  if (first.index < 0 || first.index > Address::max_index) {
    reject_address(to_string(first), "the number is negative or too large", Errc::out_of_range);
  }
  if (count < 1) {
    throw Error{Errc::out_of_range, fmt::format("the count must be at least 1, not {}", count)};
  }
  if (count - 1 > Address::max_index - first.index) {
    throw Error{Errc::out_of_range,
                fmt::format("{} items from {} run past the last address", count, to_string(first))};
  }
}

void check_value(const Address& address, std::uint16_t value) {
  if (value > max_value(address.width)) {
    throw Error{Errc::invalid_argument,
                fmt::format("{} does not fit {}, which holds 0 to {}", value, to_string(address),
                            max_value(address.width))};
  }
}

}  // namespace ptlink::k7
