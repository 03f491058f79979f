#pragma once

// What spreadsheets do to the text in a CSV file.

#include <string_view>

namespace ptlink::cli {

/// Whether one may run it. Apostrophes in front are looked past, so that adding one can be undone.
bool looks_like_formula(std::string_view text);

/// Whether one, in some language, may take it for a number, date, time, amount, truth value or
/// error.
bool may_be_converted(std::string_view text);

/// Whether it is what one saves in place of a cell that it could not work out, such as "#NAME?".
bool is_spreadsheet_error(std::string_view text);

}  // namespace ptlink::cli
