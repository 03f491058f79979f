#include "base/utf8.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace ptlink {
namespace {

constexpr unsigned continuation_bits = 6;
constexpr unsigned continuation_mask = 0x3F;
constexpr unsigned continuation_mark = 0x80;
constexpr unsigned all_bits = 0xFF;
// The lowest character that takes one, two, three and four bytes.
constexpr std::array<char32_t, 4> lowest_of_length{0, 0x80, 0x800, 0x10000};

bool is_scalar_value(char32_t character) {
  constexpr char32_t first_surrogate = 0xD800;
  constexpr char32_t last_surrogate = 0xDFFF;
  return character < first_surrogate || (character > last_surrogate && character <= U'\U0010FFFF');
}

}  // namespace

bool is_continuation(char byte) {
  return std::countl_one(static_cast<unsigned char>(byte)) == 1;
}

std::optional<char32_t> take_character(std::string_view& text) {
  if (text.empty() || is_continuation(text.front())) {
    return std::nullopt;
  }
  const auto lead = static_cast<unsigned char>(text.front());
  const auto leading_ones = static_cast<std::size_t>(std::countl_one(lead));
  const std::size_t length = std::max<std::size_t>(leading_ones, 1);
  if (length > lowest_of_length.size() || length > text.size()) {
    return std::nullopt;
  }
  char32_t character = lead & (all_bits >> leading_ones);
  for (const char byte : text.substr(1, length - 1)) {
    if (!is_continuation(byte)) {
      return std::nullopt;
    }
    character = character << continuation_bits;
    character |= static_cast<unsigned char>(byte) & continuation_mask;
  }
  if (character < lowest_of_length.at(length - 1) || !is_scalar_value(character)) {
    return std::nullopt;
  }
  text.remove_prefix(length);
  return character;
}

void append_character(std::string& text, char32_t character) {
  const auto length = static_cast<unsigned>(std::ranges::upper_bound(lowest_of_length, character) -
                                            lowest_of_length.begin());
  const unsigned lead_mark = length == 1 ? 0 : ~(all_bits >> length);
  unsigned shift = (length - 1) * continuation_bits;
  text += static_cast<char>(lead_mark | (character >> shift));
  while (shift > 0) {
    shift -= continuation_bits;
    text += static_cast<char>(continuation_mark | ((character >> shift) & continuation_mask));
  }
}

std::size_t character_count(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation));
}

std::string with_composed_accents(std::string_view text) {
  struct Accent {
    char32_t mark;
    std::string_view letters;
    std::u16string_view composed;
  };
  constexpr std::array<Accent, 7> accents{{
      {U'\u0300', "AEIOUaeiou", u"ÀÈÌÒÙàèìòù"},
      {U'\u0301', "AEIOUYaeiouy", u"ÁÉÍÓÚÝáéíóúý"},
      {U'\u0302', "AEIOUaeiou", u"ÂÊÎÔÛâêîôû"},
      {U'\u0303', "ANOano", u"ÃÑÕãñõ"},
      {U'\u0308', "AEIOUaeiouy", u"ÄËÏÖÜäëïöüÿ"},
      {U'\u030A', "Aa", u"Åå"},
      {U'\u0327', "Cc", u"Çç"},
  }};
  std::string result;
  while (std::optional<char32_t> character = take_character(text)) {
    for (const Accent& accent : accents) {
      if (character == accent.mark && !result.empty() &&
          accent.letters.find(result.back()) != std::string_view::npos) {
        character = accent.composed[accent.letters.find(result.back())];
        result.pop_back();
      }
    }
    append_character(result, *character);
  }
  return result.append(text);
}

}  // namespace ptlink
