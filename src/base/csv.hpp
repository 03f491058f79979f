#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ptlink {

/// One field of a row.
struct CsvField {
  std::string text{};    ///< Without its quotes, and without the blanks outside them.
  std::string indent{};  ///< The spaces before a field that has no quotes.
};

using CsvRow = std::vector<CsvField>;

/// Takes a row off `text`, whose lines end in LF. Throws `Error` if its quotes do not match.
CsvRow take_csv_row(std::string_view& text, char delimiter);

/// `text` as a field, in quotes if any of the usual delimiters or a blank at its edge needs them.
std::string csv_field(std::string_view text);

}  // namespace ptlink
