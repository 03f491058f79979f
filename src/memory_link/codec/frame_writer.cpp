#include "memory_link/codec/frame_writer.hpp"

#include <utility>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

#include "base/ascii.hpp"
#include "memory_link/codec/checks.hpp"
#include "memory_link/codec/grammar.hpp"

namespace ptlink::wire {
namespace {

char* put_hex(char* out, std::uint32_t value, std::size_t min_width) {
  char* const end = out + std::max(ascii::hex_width(value), min_width);
  for (char* digit = end; digit != out; value >>= ascii::bits_per_digit) {
    *--digit = ascii::hex_digits[value & ascii::digit_mask];
  }
  return end;
}

}  // namespace

FrameWriter::FrameWriter(Frame& frame, Model model) : frame_{frame}, traits_{traits_of(model)} {
  character(ascii::esc);
}

void FrameWriter::text(std::string_view bytes, StringCoding coding) {
  for (const char byte : bytes) {
    if (coding == StringCoding::hex) {
      hex(static_cast<unsigned char>(byte), grammar::byte_digits);
    } else {
      character(byte);
    }
  }
}

void FrameWriter::decimal(int number, std::size_t width) {
  auto rest = static_cast<unsigned>(number);
  frame_.size += width;
  for (std::size_t place = 1; place <= width; ++place) {
    frame_.buffer.at(frame_.size - place) = ascii::hex_digits[rest % ascii::decimal_base];
    rest /= ascii::decimal_base;
  }
}

void FrameWriter::hex(std::uint32_t value, std::size_t min_width) {
  list({&value, 1}, min_width);
}

void FrameWriter::address(int first) {
  if (traits_.wire.hex_numbers) {
    hex(static_cast<std::uint32_t>(first), grammar::address_digits);
  } else {
    decimal(first, grammar::address_digits);
  }
}

void FrameWriter::count(std::size_t items) {
  decimal(static_cast<int>(items) % grammar::two_digit_span, grammar::count_digits);
}

void FrameWriter::list(std::span<const std::uint32_t> values, std::size_t min_width) {
  char* const start = frame_.buffer.data() + frame_.size;
  char* out = start;
  for (const std::uint32_t value : values) {
    if (out != start) {
      *out++ = ',';
    }
    out = put_hex(out, value, min_width);
  }
  frame_.size += static_cast<std::size_t>(out - start);
}

void FrameWriter::bits(const Values& bits, std::size_t unit) {
  if (traits_.wire.bit_string) {
    bit_string(bits, unit);
  } else {
    bit_groups(bits);
  }
}

void FrameWriter::bit_string(const Values& bits, std::size_t unit) {
  for (std::size_t first = 0; first < bits.size(); first += unit) {
    std::uint32_t piece = 0;
    for (std::size_t index = first; index < first + unit; ++index) {
      piece = (piece << 1U) | (index < bits.size() ? bits[index] : 0);
    }
    hex(piece, unit / ascii::bits_per_digit);
  }
}

void FrameWriter::bit_groups(const Values& bits) {
  std::array<std::uint32_t, max_values / grammar::bits_per_group + 1> groups{};
  for (std::size_t index = 0; index < bits.size(); ++index) {
    groups.at(index / grammar::bits_per_group) |= bits[index] << (index % grammar::bits_per_group);
  }
  const std::size_t used = (bits.size() - 1) / grammar::bits_per_group + 1;
  list(std::span{groups}.first(used), grammar::word_digits);
}

void FrameWriter::checksum() {
  hex(ascii::byte_sum(frame_.bytes()), grammar::checksum_digits);
}

void FrameWriter::end() {
  if (const std::string_view code = frame_.bytes().substr(1, grammar::code_size);
      !traits_.wire.has(code)) {
    require_function(false, traits_.model, fmt::format("frame {}", code));
  }
  character(ascii::cr);
}

void check_values(Area area, const Values& values) {
  if (area == Area::string) {
    throw Error{Errc::invalid_argument, "strings travel as text, not as values"};
  }
  if (std::cmp_greater(values.size(), max_frame_count(area))) {
    throw Error{Errc::out_of_range, fmt::format("one frame carries at most {} {}s",
                                                max_frame_count(area), to_string(area))};
  }
  std::uint32_t all_bits = 0;
  for (const std::uint32_t value : values) {
    all_bits |= value;
  }
  const bool fits =
      area == Area::bit ? all_bits <= 1 : ascii::hex_width(all_bits) <= grammar::value_digits(area);
  if (!fits) {
    throw Error{Errc::invalid_argument, fmt::format("a value does not fit a {}", to_string(area))};
  }
}

}  // namespace ptlink::wire
