#pragma once

// What spreadsheets do to the text in a CSV file.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ptlink {

/// The runs of letters, in text whose ASCII is in lower case. The last may be empty.
std::vector<std::string> words_in(std::string_view text);

/// Whether a spreadsheet may run it. Apostrophes in front are looked past, so that adding one can
/// be undone.
bool looks_like_formula(std::string_view text);

/// Whether one, in some language, may take it for a number, date, time, amount, truth value or
/// error.
bool may_be_converted(std::string_view text);

/// Whether it is what one saves in place of a cell that it could not work out, such as "#NAME?".
bool is_spreadsheet_error(std::string_view text);

/// A whole number as a spreadsheet may save it, rewritten for `parse_integer`. Throws `Error`
/// for one whose separators mean different things in different countries.
std::string plain_number(std::string_view text);

/// How many digits follow a separator of thousands.
inline constexpr int digits_in_group = 3;

/// A number with a decimal point or comma, rewritten for `parse_real`. Throws `Error` for one such
/// as "1,250" or "1.250", unless its separator is known to be the `decimal_mark`.
std::string plain_real(std::string_view text, std::optional<char> decimal_mark);

}  // namespace ptlink
