#include "hmi/simulation/cells.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include <fmt/format.h>

namespace ptlink::test::promises {
namespace {

constexpr unsigned word_bits = 16;
constexpr unsigned byte_bits = 8;
constexpr std::uint32_t not_bcd = 0x1A;

bool is_bcd(const Tag& tag) {
  return tag.type == TagType::bcd16 || tag.type == TagType::bcd32;
}

double scale_of(const Tag& tag) {
  return std::pow(10.0, tag.decimals);
}

TagValue number_in(const Tag& tag, std::uint32_t bits) {
  if (is_bcd(tag)) {
    const std::string digits = fmt::format("{:x}", bits);
    const bool decimal = digits.find_first_of("abcdef") == std::string::npos;
    return decimal ? TagValue{std::stod(digits) / scale_of(tag)} : TagValue{};
  }
  switch (tag.type.value()) {
    case TagType::float32:
      return std::bit_cast<float>(bits);
    case TagType::int16:
      return static_cast<std::int16_t>(bits) / scale_of(tag);
    case TagType::int32:
      return static_cast<std::int32_t>(bits) / scale_of(tag);
    default:
      return bits / scale_of(tag);
  }
}

std::string text_in_words(const sim::Terminal& terminal, const Tag& tag) {
  std::string text;
  for (int cell = 0; cell < cell_count(tag); ++cell) {
    const std::uint16_t word = terminal.word(tag.address + cell);
    text += static_cast<char>(word >> byte_bits);
    text += static_cast<char>(word);
  }
  return text.substr(0, text.find_last_not_of(std::string{' ', '\0'}) + 1);
}

std::vector<std::uint16_t> words_of(const sim::Terminal& terminal, const Tag& tag,
                                    const TagValue& value) {
  if (tag.bit) {
    const int others = terminal.word(tag.address) & ~(1 << *tag.bit);
    return {static_cast<std::uint16_t>(value.on() ? others | 1 << *tag.bit : others)};
  }
  std::vector<std::uint16_t> words(static_cast<std::size_t>(cell_count(tag)));
  std::optional<std::string> text = value.text();
  if (text) {
    text->resize(2 * words.size(), ' ');
  }
  for (std::size_t cell = 0; cell < words.size(); ++cell) {
    words[cell] =
        text ? static_cast<std::uint16_t>(text->at(2 * cell) << byte_bits | text->at(2 * cell + 1))
             : static_cast<std::uint16_t>(bits_of(tag, value) >> (word_bits * cell));
  }
  return words;
}

}  // namespace

int cell_count(const Tag& tag) {
  if (tag.area != Area::word) {
    return tag.area == Area::string ? 1 : tag.length.value_or(1);
  }
  if (tag.type == TagType::text) {
    return (tag.length.value() + 1) / 2;
  }
  const bool narrow = tag.bit || tag.type == TagType::int16 || tag.type == TagType::uint16 ||
                      tag.type == TagType::bcd16;
  return narrow ? 1 : 2;
}

std::size_t value_bytes(const Tag& tag) {
  constexpr std::size_t word_bytes = 5;
  constexpr std::size_t numeral_bytes = 9;
  switch (tag.area) {
    case Area::word:
      return word_bytes * static_cast<std::size_t>(cell_count(tag));
    case Area::numeral:
      return numeral_bytes;
    default:
      return tag.area == Area::string ? max_string_length : 1;
  }
}

std::uint32_t bits_of(const Tag& tag, const TagValue& value) {
  const std::optional<double> number = value.number();
  if (!number) {
    return not_bcd;
  }
  if (tag.type == TagType::float32) {
    return std::bit_cast<std::uint32_t>(static_cast<float>(*number));
  }
  const long long whole = std::llround(*number * scale_of(tag));
  return static_cast<std::uint32_t>(is_bcd(tag) ? std::stoll(std::to_string(whole), nullptr, 16)
                                                : whole);
}

TagValue shown(const sim::Terminal& terminal, const Tag& tag) {
  switch (tag.area) {
    case Area::bit:
      return terminal.bit(tag.address);
    case Area::string:
      return terminal.string(tag.address);
    case Area::numeral:
      return number_in(tag, terminal.numeral(tag.address).raw);
    case Area::word:
      break;
  }
  if (tag.type == TagType::text) {
    return text_in_words(terminal, tag);
  }
  const std::uint32_t low = terminal.word(tag.address);
  if (tag.bit) {
    return ((low >> *tag.bit) & 1U) != 0;
  }
  const std::uint32_t high = cell_count(tag) == 2 ? terminal.word(tag.address + 1) : 0;
  return number_in(tag, high << word_bits | low);
}

void store(sim::Terminal& terminal, const Tag& tag, const TagValue& value) {
  switch (tag.area) {
    case Area::bit:
      return terminal.set_bit(tag.address, value.on());
    case Area::string:
      return terminal.set_string(tag.address, value.text().value());
    case Area::numeral:
      return terminal.set_numeral(tag.address, Numeral{bits_of(tag, value)});
    case Area::word:
      break;
  }
  int address = tag.address;
  for (const std::uint16_t word : words_of(terminal, tag, value)) {
    terminal.set_word(address++, word);
  }
}

void cut_short(sim::Terminal& terminal, const Tag& tag) {
  if (tag.area == Area::string) {
    terminal.set_string(tag.address, terminal.string(tag.address).substr(0, 2));
  } else if (tag.area == Area::numeral) {
    terminal.set_numeral(tag.address, Numeral{terminal.numeral(tag.address).raw & 0xFFU});
  } else {
    terminal.set_word(tag.address, terminal.word(tag.address) & 0xFFU);
  }
}

void push(sim::Terminal& terminal, const Tag& button, bool down) {
  if (button.bit) {
    down ? terminal.touch(button.address, *button.bit)
         : terminal.release(button.address, *button.bit);
  } else {
    down ? terminal.touch_bit(button.address) : terminal.release_bit(button.address);
  }
}

void enter(sim::Terminal& terminal, Model model, const Tag& tag, const TagValue& value) {
  switch (tag.area) {
    case Area::bit:
      if (model == Model::ns) {
        terminal.change_bit(tag.address, value.on());
      } else {
        terminal.set_bit(tag.address, value.on());  // An NT has no notification for it.
      }
      break;
    case Area::string:
      terminal.enter_string(tag.address, value.text().value());
      break;
    case Area::numeral:
      terminal.enter_numeral(tag.address, Numeral{bits_of(tag, value)});
      break;
    case Area::word:
      // The simulator's switches are momentary, so they can stand only for switching off.
      if (tag.bit && !value.on()) {
        terminal.release(tag.address, *tag.bit);
      } else {
        terminal.change_words(tag.address, words_of(terminal, tag, value));
      }
      break;
  }
}

}  // namespace ptlink::test::promises
