#include "memory_link/codec/field_reader.hpp"

#include <utility>

#include "base/ascii.hpp"
#include "memory_link/codec/grammar.hpp"

namespace ptlink::wire {
namespace {

struct HexNumber {
  std::uint32_t value = 0;
  std::size_t width = 0;
};

HexNumber leading_hex(std::string_view text) {
  HexNumber number;
  for (const char character : text) {
    const unsigned digit = ascii::digit_value(character);
    if (digit == ascii::not_a_digit) {
      break;
    }
    number.value = (number.value << ascii::bits_per_digit) | digit;
    ++number.width;
  }
  return number;
}

}  // namespace

int FieldReader::decimal(std::size_t width) {
  return static_cast<int>(number(width, ascii::decimal_base));
}

std::uint32_t FieldReader::hex(std::size_t width) {
  return number(width, ascii::hex_digits.size());
}

std::uint16_t FieldReader::word() {
  return static_cast<std::uint16_t>(hex(grammar::word_digits));
}

int FieldReader::address() {
  return traits_.hex_numbers ? word() : decimal(grammar::address_digits);
}

int FieldReader::count(int most) {
  const TerminalError fault =
      traits_.bad_count_is_out_of_range ? TerminalError::out_of_range : TerminalError::bad_format;
  const auto digits = static_cast<int>(number(grammar::count_digits, ascii::decimal_base, fault));
  const int items = digits == 0 ? grammar::two_digit_span : digits;
  require(items <= most, fault);
  return fault_ ? 0 : items;
}

void FieldReader::list(int count, std::size_t max_width, Values& values) {
  std::string_view fields = std::exchange(rest_, {});
  require(!fields.empty(), TerminalError::wrong_length);
  for (int left = fault_ ? 0 : count; left > 0; --left) {
    const auto [value, width] = leading_hex(fields);
    fields.remove_prefix(width);
    const bool more = fields.starts_with(',');
    if (width == 0 || width > max_width || (!more && !fields.empty()) || fields == ",") {
      require(false, TerminalError::bad_format);
      return;
    }
    if (more != (left > 1)) {
      require(false, TerminalError::wrong_length);
      return;
    }
    values.push_back(value);
    fields.remove_prefix(more ? 1 : 0);
  }
}

bool FieldReader::bits(int count, std::size_t unit, Values& bits) {
  return traits_.bit_string ? bit_string(count, unit, bits) : bit_groups(count, bits);
}

bool FieldReader::bit_string(int count, std::size_t unit, Values& bits) {
  bool spares_are_zero = true;
  while (std::ssize(bits) < count) {
    const std::uint32_t piece = hex(unit / ascii::bits_per_digit);
    for (std::size_t place = unit; place > 0; --place) {
      const std::uint32_t bit = (piece >> (place - 1)) & 1U;
      if (std::ssize(bits) < count) {
        bits.push_back(bit);
      } else if (bit != 0) {
        spares_are_zero = false;
      }
    }
  }
  return spares_are_zero;
}

bool FieldReader::bit_groups(int count, Values& bits) {
  std::uint32_t group = 0;
  for (int index = 0; index < count; ++index) {
    if (bits.size() % grammar::bits_per_group == 0) {
      if (index > 0) {
        require(!rest_.empty(), TerminalError::wrong_length);
        require(rest_.starts_with(','), TerminalError::bad_format);
        rest_.remove_prefix(rest_.empty() ? 0 : 1);
      }
      group = word();
    }
    bits.push_back(group & 1U);
    group >>= 1U;
  }
  return group == 0;
}

std::string FieldReader::text(StringCoding coding) {
  std::string bytes;
  if (coding == StringCoding::raw) {
    bytes = std::exchange(rest_, {});
  }
  while (!rest_.empty() && !fault_) {
    bytes += static_cast<char>(hex(grammar::byte_digits));
  }
  require(std::ssize(bytes) <= max_string_length, TerminalError::wrong_length);
  return bytes;
}

void FieldReader::require(bool condition, TerminalError fault) {
  if (!condition && !fault_) {
    fault_ = fault;
  }
}

std::optional<TerminalError> FieldReader::finish() {
  require(rest_.empty(), TerminalError::wrong_length);
  return fault_;
}

std::uint32_t FieldReader::number(std::size_t width, unsigned base, TerminalError bad_digit) {
  require(rest_.size() >= width, TerminalError::wrong_length);
  if (fault_) {
    return 0;
  }
  const std::optional<std::uint32_t> value = ascii::parse_digits(rest_.substr(0, width), base);
  rest_.remove_prefix(width);
  require(value.has_value(), bad_digit);
  return value.value_or(0);
}

std::optional<std::string_view> body_of(std::string_view frame) {
  const bool delimited = frame.starts_with(ascii::esc) &&
                         frame.find(ascii::esc, 1) == std::string_view::npos &&
                         frame.find(ascii::cr) == frame.size() - 1;
  return delimited ? std::optional{frame.substr(1, frame.size() - 2)} : std::nullopt;
}

bool checksum_matches(std::string_view frame) {
  const std::size_t summed = frame.size() - 1 - grammar::checksum_digits;
  return ascii::parse_hex(frame.substr(summed, grammar::checksum_digits)) ==
         ascii::byte_sum(frame.substr(0, summed));
}

bool is_unlisted(std::string_view frame, Model model) {
  const WireTraits& traits = traits_of(model).wire;
  const std::string_view body = body_of(frame).value_or("");
  const std::string_view code = body.substr(0, grammar::code_size);
  const auto is_capital = [](char letter) {
    return letter >= 'A' && letter <= 'Z';
  };
  return traits.has_unlisted_frames &&
         body.size() >= grammar::code_size + grammar::checksum_digits &&
         std::ranges::all_of(code, is_capital) && !traits.has(code) && checksum_matches(frame);
}

}  // namespace ptlink::wire
