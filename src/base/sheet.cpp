#include "base/sheet.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/ascii.hpp"
#include "base/input_error.hpp"
#include "base/spreadsheet.hpp"
#include "base/strings.hpp"

namespace ptlink {
namespace {

constexpr std::size_t max_title_lines = 100;
constexpr std::size_t max_sheet_problems = 10;

bool is_among(const std::vector<std::string>& names, std::string_view name) {
  return std::ranges::find(names, name) != names.end();
}

bool is_known(const SheetForm& form, std::string_view column) {
  return is_among(form.required, column) || is_among(form.optional, column);
}

// A spreadsheet that expects another delimiter takes a line for one cell, and may quote all of it.
CsvRow unwrapped(CsvRow row, char delimiter) {
  std::string_view inner = row.front().text;
  if (row.size() > 1 || inner.find(delimiter) == std::string_view::npos) {
    return row;
  }
  return take_csv_row(inner, delimiter);
}

// A title or a comment is free text, in which quotes need not match.
CsvRow split_free_text(std::string_view line, char delimiter) {
  try {
    return unwrapped(take_csv_row(line, delimiter), delimiter);
  } catch (const Error&) {
    return {};
  }
}

std::vector<std::string> column_names(const CsvRow& row) {
  std::vector<std::string> names;
  for (const CsvField& field : row) {
    std::ranges::replace(names.emplace_back(to_lower(trim(field.text))), ' ', '_');
  }
  while (!names.empty() && names.back().empty()) {
    names.pop_back();
  }
  return names;
}

}  // namespace

Sheet::Sheet(std::string name, std::string_view text, SheetForm form)
    : name_{std::move(name)}, rest_{text}, form_{std::move(form)} {
  std::vector<std::string_view> titles;
  while (!rest_.empty() && titles.size() < max_title_lines) {
    const std::string_view line = take_line(rest_);
    if (try_header(line)) {
      check_titles(titles);
      return;
    }
    titles.push_back(line);
    ++line_;
  }
  throw input_error(fmt::format("{} has no header; it needs the line '{}' above its rows", name_,
                                fmt::join(form_.required, ",")));
}

Sheet::Problems Sheet::read_rows(const std::function<void()>& take_row) {
  Problems problems;
  ++line_;
  while (!rest_.empty() && problems.messages.size() < max_sheet_problems) {
    const std::string_view start = rest_;
    if (is_comment(take_line(rest_))) {
      ++line_;
      continue;
    }
    rest_ = start;
    // After a fault in the quotes, there is no telling where the next row starts.
    row_ = explain_as(place(), [this] { return take_csv_row(rest_, delimiter_); });
    const std::string_view source = start.substr(0, start.size() - rest_.size());
    try {
      row_ = unwrapped(std::move(row_), delimiter_);
      if (!source.ends_with('\n')) {
        check_complete();
      }
      if (holds_values()) {
        take_row();
      }
    } catch (const std::runtime_error& error) {
      problems.messages.push_back(place() + ": " + error.what());
    }
    line_ += std::ranges::count(source, '\n');
  }
  problems.all_checked = rest_.empty();
  return problems;
}

std::string Sheet::place() const {
  return fmt::format("{}, line {}", name_, line_);
}

const CsvField& Sheet::field(std::string_view column) const {
  static const CsvField absent;
  const std::size_t index = find(column).value_or(row_.size());
  return index < row_.size() ? row_[index] : absent;
}

std::string_view Sheet::text(std::string_view column) const {
  return trim(field(column).text);
}

bool Sheet::may_be_split(std::string_view column) const {
  const std::optional<std::size_t> index = find(column);
  return index && delimiter_ == ',' && row_.size() > header_fields_ &&
         ascii::parse_decimal(row_[*index + 1].text).has_value();
}

std::optional<std::size_t> Sheet::find(std::string_view column) const {
  const auto found = std::ranges::find(columns_, column);
  if (found == columns_.end()) {
    return std::nullopt;
  }
  return static_cast<std::size_t>(found - columns_.begin());
}

bool Sheet::is_header(const std::vector<std::string>& names) const {
  return std::ranges::all_of(form_.required,
                             [&names](const std::string& name) { return is_among(names, name); });
}

bool Sheet::has_key(const CsvRow& row) const {
  const std::size_t index = find(form_.key_column).value_or(row.size());
  return row.size() > 1 && index < row.size() && is_among(form_.keys, to_lower(row[index].text));
}

bool Sheet::is_comment(std::string_view line) const {
  if (!is_among(form_.commentable, columns_.front()) ||
      !(line.starts_with('#') || line.starts_with("\"#"))) {
    return false;
  }
  const CsvRow row = split_free_text(line, delimiter_);
  if (row.empty()) {
    return line.starts_with('#');
  }
  // A row whose first cell has become "#REF!" must not vanish.
  return !has_key(row) || !is_spreadsheet_error(row.front().text);
}

bool Sheet::try_header(std::string_view line) {
  for (const char delimiter : {',', ';', '\t', '|'}) {
    const CsvRow row = split_free_text(line, delimiter);
    columns_ = column_names(row);
    if (!is_header(columns_)) {
      continue;
    }
    for (const std::string& name : columns_) {
      if (is_known(form_, name) && std::ranges::count(columns_, name) > 1) {
        throw input_error(fmt::format("{}: the header has two columns named {}", place(), name));
      }
    }
    delimiter_ = delimiter;
    header_fields_ = row.size();
    padded_ = std::ranges::any_of(
        row, [](const CsvField& field) { return !field.text.empty() && !field.indent.empty(); });
    return true;
  }
  return false;
}

// Sorting a sheet can move its header down, and the rows above it must not pass for a title.
void Sheet::check_titles(const std::vector<std::string_view>& titles) const {
  for (std::size_t index = 0; index < titles.size(); ++index) {
    if (has_key(split_free_text(titles[index], delimiter_)) && !is_comment(titles[index])) {
      throw input_error(
          fmt::format("{}, line {}: this row stands above the header, which is on line {}", name_,
                      index + 1, line_));
    }
  }
}

// Spreadsheets leave out empty fields at the end of a row, but so does a file that was cut off.
void Sheet::check_complete() const {
  const auto is_missing = [this](const std::string& column) {
    return find(column) >= row_.size();
  };
  if (!row_.front().text.empty() && std::ranges::any_of(form_.essential, is_missing)) {
    throw input_error("the file ends in the middle of a row" + form_.cut_off_advice);
  }
}

// Files that were joined have a header for each part.
void Sheet::check_repeated_header(const std::vector<std::string>& names) const {
  for (std::size_t index = 0; index < std::min(names.size(), columns_.size()); ++index) {
    const bool matters = is_known(form_, names[index]) || is_known(form_, columns_[index]);
    if (matters && !names[index].empty() && names[index] != columns_[index]) {
      throw input_error(fmt::format("this header has {} where the first has {}; make them alike",
                                    quote(names[index]), quote(columns_[index])));
    }
  }
}

bool Sheet::holds_values() const {
  const std::vector<std::string> names = column_names(row_);
  if (is_header(names)) {
    check_repeated_header(names);
    return false;
  }
  if (names.size() > columns_.size()) {
    throw input_error(
        fmt::format("more fields than the header has; put a value that holds {} in quotes",
                    quote({&delimiter_, 1})));
  }
  return !names.empty();
}

}  // namespace ptlink
