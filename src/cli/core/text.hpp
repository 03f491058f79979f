#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ptlink::cli {

/// Takes the first character off UTF-8 `text`. Takes nothing if the text is empty or invalid there.
std::optional<char32_t> take_character(std::string_view& text);

/// Appends a character as UTF-8.
void append_character(std::string& text, char32_t character);

/// Whether a terminal may act on it: C0, DEL or C1.
bool is_control(char32_t character);

/// `text` with control characters, and bytes that are no UTF-8, written as `\xHH`.
std::string printable(std::string_view text);

/// Takes `\xHH` off the front of `text`, if it is there.
std::optional<char> take_escaped_byte(std::string_view& text);

/// The byte that exactly two hex digits spell.
std::optional<char> hex_byte(std::string_view digits);

/// `text` in single quotes for a message, cut short if it is long.
std::string quote(std::string_view text);

/// How many characters valid UTF-8 has.
std::size_t character_count(std::string_view text);

/// `text` without the spaces, tabs, line ends and no-break spaces around it.
std::string_view trim(std::string_view text);

/// `text` with A to Z in lower case.
std::string to_lower(std::string_view text);

/// The parts between separators; at least one.
std::vector<std::string_view> split(std::string_view text, char separator);

/// "a, b or c".
std::string list_alternatives(const std::vector<std::string>& names);

/// "1 word" or "2 words", for a noun whose plural takes an s.
std::string counted(std::size_t count, std::string_view noun);

}  // namespace ptlink::cli
