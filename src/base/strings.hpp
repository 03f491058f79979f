#pragma once

// Taking UTF-8 text apart, and showing it safely.

#include <string>
#include <string_view>
#include <vector>

namespace ptlink {

/// Whether a terminal may act on it: C0, DEL or C1.
bool is_control(char32_t character);

/// `text` with control characters, and bytes that are no UTF-8, written as `\xHH`.
std::string printable(std::string_view text);

/// `text` in single quotes for a message, cut short if it is long.
std::string quote(std::string_view text);

/// `text` without the spaces, tabs, line ends and no-break spaces around it.
std::string_view trim(std::string_view text);

/// These change only the letters A to Z, whatever the locale.
std::string to_lower(std::string_view text);
std::string to_upper(std::string_view text);

/// Takes a line and its LF off the front of `text`, and returns the line.
std::string_view take_line(std::string_view& text);

/// The parts between separators; at least one.
std::vector<std::string_view> split(std::string_view text, char separator);

}  // namespace ptlink
