#include "base/strings.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "base/utf8.hpp"

namespace ptlink {
namespace {

// Moves the letters of the alphabet that starts at `from` to the one that starts at `to`.
std::string with_alphabet(std::string_view text, char from, char to) {
  std::string result{text};
  for (char& letter : result) {
    if (letter >= from && letter <= from + ('Z' - 'A')) {
      letter = static_cast<char>(letter - from + to);
    }
  }
  return result;
}

}  // namespace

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

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::size_t kept = std::min(text.size(), longest);
  while (kept > 0 && kept < text.size() && is_continuation(text[kept])) {
    --kept;
  }
  return fmt::format("'{}{}'", printable(text.substr(0, kept)), kept < text.size() ? "..." : "");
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
  return with_alphabet(text, 'A', 'a');
}

std::string to_upper(std::string_view text) {
  return with_alphabet(text, 'a', 'A');
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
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

}  // namespace ptlink
