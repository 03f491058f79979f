#include "cli/core/text.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace ptlink::cli {
namespace {

constexpr unsigned continuation_bits = 6;
constexpr unsigned continuation_mask = 0x3F;
constexpr unsigned continuation_mark = 0x80;
constexpr unsigned all_bits = 0xFF;
// The lowest character that takes one, two, three and four bytes.
constexpr std::array<char32_t, 4> lowest_of_length{0, 0x80, 0x800, 0x10000};

bool is_continuation(char byte) {
  return std::countl_one(static_cast<unsigned char>(byte)) == 1;
}

bool is_scalar_value(char32_t character) {
  constexpr char32_t first_surrogate = 0xD800;
  constexpr char32_t last_surrogate = 0xDFFF;
  return character < first_surrogate || (character > last_surrogate && character <= U'\U0010FFFF');
}

}  // namespace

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

bool is_control(char32_t character) {
  return character < U' ' || (character >= U'\x7F' && character <= U'\x9F');
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::optional<char32_t> character = take_character(text);
    if (!character) {
      result += fmt::format("\\x{:02X}", static_cast<unsigned char>(text.front()));
      text.remove_prefix(1);
    } else if (is_control(*character)) {
      result += fmt::format("\\x{:02X}", static_cast<unsigned>(*character));
    } else {
      append_character(result, *character);
    }
  }
  return result;
}

std::optional<char> take_escaped_byte(std::string_view& text) {
  const std::optional<char> byte =
      text.starts_with("\\x") ? hex_byte(text.substr(2, 2)) : std::nullopt;
  text.remove_prefix(byte ? 4 : 0);
  return byte;
}

std::optional<char> hex_byte(std::string_view digits) {
  constexpr int hex = 16;
  unsigned char byte = 0;
  const char* const end = digits.data() + digits.size();
  if (digits.size() != 2 || std::from_chars(digits.data(), end, byte, hex).ptr != end) {
    return std::nullopt;
  }
  return static_cast<char>(byte);
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::size_t kept = std::min(text.size(), longest);
  while (kept > 0 && kept < text.size() && is_continuation(text[kept])) {
    --kept;
  }
  return fmt::format("'{}{}'", printable(text.substr(0, kept)), kept < text.size() ? "..." : "");
}

std::size_t character_count(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation));
}

std::string_view trim(std::string_view text) {
  constexpr std::array<std::string_view, 5> blanks{" ", "\t", "\r", "\n", "\xC2\xA0"};
  std::size_t size_before = 0;
  do {
    size_before = text.size();
    for (const std::string_view blank : blanks) {
      if (text.starts_with(blank)) {
        text.remove_prefix(blank.size());
      }
      if (text.ends_with(blank)) {
        text.remove_suffix(blank.size());
      }
    }
  } while (text.size() != size_before);
  return text;
}

std::string to_lower(std::string_view text) {
  std::string result{text};
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') {
      letter = static_cast<char>(letter - 'A' + 'a');
    }
  }
  return result;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.push_back(text);
  return parts;
}

std::string list_alternatives(const std::vector<std::string>& names) {
  if (names.size() < 2) {
    return names.empty() ? "" : names.front();
  }
  return fmt::format("{} or {}", fmt::join(names.begin(), names.end() - 1, ", "), names.back());
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace ptlink::cli
