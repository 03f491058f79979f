#include "base/csv.hpp"

#include <algorithm>

#include <ptlink/protocol/error.hpp>

#include "base/strings.hpp"

namespace ptlink {
namespace {

std::string_view until_field_end(std::string_view text, char delimiter) {
  return text.substr(0, text.find_first_of(std::string{delimiter, '\n'}));
}

// `text` starts after the opening quote.
std::string take_quoted(std::string_view& text) {
  std::string content;
  while (true) {
    const std::size_t closing = text.find('"');
    if (closing == std::string_view::npos) {
      throw Error{Errc::invalid_argument, "a quote is never closed"};
    }
    content += text.substr(0, closing);
    text.remove_prefix(closing + 1);
    if (!text.starts_with('"')) {
      return content;
    }
    content += '"';
    text.remove_prefix(1);
  }
}

CsvField take_field(std::string_view& text, char delimiter) {
  const std::string_view plain = until_field_end(text, delimiter);
  if (!trim(plain).starts_with('"')) {
    text.remove_prefix(plain.size());
    return {std::string{trim(plain)}, std::string{plain.substr(0, plain.find_first_not_of(' '))}};
  }
  text.remove_prefix(plain.find('"') + 1);
  CsvField field{.text = take_quoted(text)};
  const std::string_view after = until_field_end(text, delimiter);
  if (!trim(after).empty()) {
    throw Error{Errc::invalid_argument,
                quote(after) + " follows a closing quote; write a quote inside text as \"\""};
  }
  text.remove_prefix(after.size());
  return field;
}

}  // namespace

CsvRow take_csv_row(std::string_view& text, char delimiter) {
  constexpr std::size_t max_fields = 16384;  // As many as a spreadsheet has columns.
  CsvRow row;
  bool more = true;
  while (more) {
    if (row.size() == max_fields) {
      throw Error{Errc::invalid_argument, "the row has too many fields"};
    }
    row.push_back(take_field(text, delimiter));
    more = text.starts_with(delimiter);
    text.remove_prefix(std::min<std::size_t>(text.size(), 1));
  }
  return row;
}

std::string csv_field(std::string_view text) {
  if (text.find_first_of(",;\t\"\n") == std::string_view::npos && trim(text) == text) {
    return std::string{text};
  }
  std::string field = "\"";
  for (const char byte : text) {
    field.append(byte == '"' ? 2 : 1, byte);
  }
  return field + '"';
}

}  // namespace ptlink
