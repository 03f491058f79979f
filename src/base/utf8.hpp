#pragma once

// UTF-8, as RFC 3629 defines it.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace ptlink {

/// Whether the byte belongs to a character that started before it.
bool is_continuation(char byte);

/// Takes the first character off UTF-8 `text`. Takes nothing if the text is empty or invalid there.
std::optional<char32_t> take_character(std::string_view& text);

/// Appends a character as UTF-8.
void append_character(std::string& text, char32_t character);

/// How many characters valid UTF-8 has.
std::size_t character_count(std::string_view text);

/// `text` with the accented letters of Latin-1 as one character each. macOS often stores "ü" as "u"
/// and a combining accent, which no code page has.
std::string with_composed_accents(std::string_view text);

}  // namespace ptlink
