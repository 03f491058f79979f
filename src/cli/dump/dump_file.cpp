#include "cli/dump/dump_file.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/csv.hpp"
#include "base/strings.hpp"
#include "base/text_file.hpp"
#include "base/utf8.hpp"
#include "cli/dump/spreadsheet.hpp"
#include "cli/nt/cells.hpp"

namespace ptlink::cli {
namespace {

constexpr std::string_view dump_header = "area,address,value";
// Version 2 of the format added these. Files of version 1 may have any columns of their own.
constexpr const char* coding_column = "stored_coding";
constexpr const char* length_column = "stored_length";

// Where the header put the columns.
struct Layout {
  char delimiter = ',';
  std::size_t area = 0;
  std::size_t address = 0;
  std::size_t value = 0;
  std::optional<std::size_t> coding{};
  std::optional<std::size_t> length{};
  std::size_t width = 0;  // Up to the last column that has a name.
  bool padded = false;
};

std::optional<Layout> layout_of(const CsvRow& row, char delimiter) {
  Layout layout{.delimiter = delimiter};
  std::multimap<std::string, std::size_t> columns;
  for (std::size_t index = 0; index < row.size(); ++index) {
    if (!trim(row[index].text).empty()) {
      std::string name = to_lower(trim(row[index].text));
      std::ranges::replace(name, ' ', '_');
      columns.emplace(name, index);
      layout.width = index + 1;
      layout.padded = layout.padded || !row[index].indent.empty();
    }
  }
  if (!columns.contains("area") || !columns.contains("address") || !columns.contains("value")) {
    return std::nullopt;
  }
  const auto column = [&columns](const std::string& name) {
    if (columns.count(name) > 1) {
      throw BadInput{"the header has two columns named " + name};
    }
    return columns.find(name)->second;
  };
  layout.area = column("area");
  layout.address = column("address");
  layout.value = column("value");
  if (columns.contains(coding_column)) {
    layout.coding = column(coding_column);
  }
  if (columns.contains(length_column)) {
    layout.length = column(length_column);
  }
  return layout;
}

// A spreadsheet that expects another delimiter takes a line for one cell, and may quote all of it.
CsvRow unwrapped(CsvRow row, char delimiter) {
  std::string_view inner = row.front().text;
  if (row.size() > 1 || inner.find(delimiter) == std::string_view::npos) {
    return row;
  }
  return take_csv_row(inner, delimiter);
}

// A title is free text, in which quotes need not match.
CsvRow split_title(std::string_view line, char delimiter) {
  try {
    return unwrapped(take_csv_row(line, delimiter), delimiter);
  } catch (const Error&) {
    return {};
  }
}

std::string_view field_in(const CsvRow& row, std::optional<std::size_t> column) {
  return column ? trim(row[*column].text) : "";
}

std::string coding_name(Area area, const CellCoding& coding) {
  if (area == Area::numeral) {
    return numeral_choices().name_of(coding.numerals);
  }
  return area == Area::string ? charset_choices().name_of(coding.charset) : "";
}

CellCoding coding_in(const Settings& settings) {
  return {.numerals = settings.numerals, .charset = settings.charset};
}

std::string_view first_line_beyond_ascii(std::string_view text) {
  std::string_view line;
  while (!text.empty() && character_count(line) == line.size()) {
    line = take_line(text);
  }
  return line;
}

class DumpReader {
 public:
  DumpReader(const Context& context, std::string name, std::string_view text)
      : context_{context},
        options_{context.memory_link_options()},
        name_{std::move(name)},
        rest_{text},
        coding_{coding_in(context.settings())} {}

  std::vector<Cell> read() {
    read_header();
    while (!rest_.empty() && problems_.size() < max_problems) {
      read_row();
    }
    if (!problems_.empty()) {
      throw BadInput{fmt::format("{}\n{}Nothing was sent.", fmt::join(problems_, "\nptlink: "),
                                 rest_.empty() ? "" : "The rest was not checked. ")};
    }
    if (entries_.empty()) {
      throw BadInput{name_ + " has no rows below its header"};
    }
    std::vector<Cell> cells;
    cells.reserve(entries_.size());
    for (const auto& [place, entry] : entries_) {
      cells.push_back(entry.cell);
    }
    return cells;
  }

 private:
  static constexpr std::size_t max_title_lines = 100;
  static constexpr std::size_t max_problems = 10;

  struct Entry {
    Cell cell;
    std::ptrdiff_t line;
  };

  [[nodiscard]] std::string place() const { return fmt::format("{}, line {}", name_, line_); }

  void read_header() {
    std::vector<std::string_view> titles;
    while (!rest_.empty() && titles.size() < max_title_lines) {
      const std::string_view line = take_line(rest_);
      for (const char delimiter : {',', ';', '\t', '|'}) {
        const auto parse = [&] {
          return layout_of(split_title(line, delimiter), delimiter);
        };
        if (const std::optional<Layout> layout = explain_as(place(), parse)) {
          layout_ = *layout;
          check_titles(titles);
          ++line_;
          return;
        }
      }
      titles.push_back(line);
      ++line_;
    }
    throw BadInput{
        fmt::format("{} has no header; it needs the line '{}' above its rows", name_, dump_header)};
  }

  // Sorting a sheet can move its header down, and the rows above it must not pass for a title.
  void check_titles(const std::vector<std::string_view>& titles) const {
    const std::vector<std::string>& areas = area_choices().names();
    for (std::size_t index = 0; index < titles.size(); ++index) {
      const CsvRow row = split_title(titles[index], layout_.delimiter);
      if (row.size() > std::max(layout_.area, layout_.address) &&
          std::ranges::count(areas, to_lower(row[layout_.area].text)) > 0) {
        throw BadInput{
            fmt::format("{}, line {}: this row stands above the header, which is on line {}", name_,
                        index + 1, line_)};
      }
    }
  }

  void read_row() {
    const std::string_view start = rest_;
    if (rest_.starts_with('#') && (layout_.area == 0 || layout_.address == 0)) {
      take_line(rest_);
      ++line_;
      return;
    }
    // After a fault in the quotes, there is no telling where the next row starts.
    CsvRow row = explain_as(place(), [this] { return take_csv_row(rest_, layout_.delimiter); });
    const std::string_view source = start.substr(0, start.size() - rest_.size());
    try {
      add_row(unwrapped(std::move(row), layout_.delimiter), source.ends_with('\n'));
    } catch (const std::runtime_error& error) {
      problems_.push_back(place() + ": " + error.what());
    }
    line_ += std::ranges::count(source, '\n');
  }

  void add_row(CsvRow row, bool has_line_end) {
    // Spreadsheets leave out empty fields at the end of a row, but so does a file that was cut off.
    const std::size_t last_needed = std::max(layout_.value, layout_.coding.value_or(0));
    if (!has_line_end && row.size() <= last_needed && !row.front().text.empty()) {
      throw BadInput{"the file ends in the middle of a row"};
    }
    while (!row.empty() && row.back().text.empty()) {
      row.pop_back();
    }
    if (row.empty() || layout_of(row, layout_.delimiter)) {
      return;
    }
    if (row.size() > layout_.width) {
      throw BadInput{
          fmt::format("more fields than the header has; put a value that holds {} in quotes",
                      quote({&layout_.delimiter, 1}))};
    }
    row.resize(layout_.width);

    const Area area =
        explain_as("area", [&] { return area_choices().parse(trim(row[layout_.area].text)); });
    const int address = explain_as("address", [&] {
      return parse_as(plain_number(row[layout_.address].text), 0,
                      readable_count(options_.model, area) - 1);
    });
    explain_as(coding_column, [&] { follow_coding(area, field_in(row, layout_.coding)); });
    const std::string value = area == Area::string ? string_in(row) : row[layout_.value].text;
    Cell cell = explain_as(describe_range(area, address, 1), [&] {
      check_for_error_mark(area, address, value);
      return parse_cell(area, address, value, coding_);
    });
    if (area == Area::string && address < writable_count(options_.model, area)) {
      cell.length = explain_as(length_column, [&] { return length_in(row); });
      check(WriteRawString{.entry = address, .bytes = cell.bytes, .length = cell.length}, options_);
    }
    add_cell(cell);
  }

  // A row that names no coding is like the last one of its area that did, or else the options.
  void follow_coding(Area area, std::string_view name) {
    const std::string before = coding_name(area, coding_);
    if (name.empty()) {
      if (!coded_areas_.contains(area)) {
        first_uncoded_lines_.try_emplace(area, line_);
      }
      return;
    }
    if (area == Area::numeral) {
      coding_.numerals = numeral_choices().parse(name);
    } else if (area == Area::string) {
      coding_.charset = charset_choices().parse(name);
    } else {
      throw BadInput{fmt::format("a {} has none, but the row says {}; does its value hold {}?",
                                 to_string(area), quote(name), quote({&layout_.delimiter, 1}))};
    }
    if (!coded_areas_.insert(area).second || coding_name(area, coding_) == before) {
      return;
    }
    if (first_uncoded_lines_.contains(area)) {
      throw BadInput{fmt::format("this row says {}, but line {} says nothing; fill it in there",
                                 name, first_uncoded_lines_.at(area))};
    }
    context_.console().note(fmt::format("{}: the file's {}s are {}, so they are not loaded as {}.",
                                        place(), to_string(area), name, before));
  }

  int length_in(const CsvRow& row) {
    const std::optional<int> given = context_.settings().string_length;
    const std::string_view field = field_in(row, layout_.length);
    if (field.empty()) {
      return given.value_or(max_string_length);
    }
    const int recorded = parse_as(plain_number(field), 1, max_string_length);
    if (given && given != recorded && !std::exchange(length_noted_, true)) {
      context_.console().note(
          fmt::format("{}: --length {} takes the place of the file's lengths.", place(), *given));
    }
    return given.value_or(recorded);
  }

  // A dump of version 2 marks a string that really is such a text. One of version 1 did not.
  void check_for_error_mark(Area area, int address, std::string_view value) const {
    if (!is_spreadsheet_error(value)) {
      return;
    }
    if (area != Area::string || layout_.coding) {
      throw BadInput{
          fmt::format("{} is a spreadsheet's error; put the value back{}", quote(value),
                      area == Area::string ? ", or add \\x20 if this text is meant" : "")};
    }
    context_.console().note(
        fmt::format("{}: string {} is {}, which looks like a spreadsheet's error.", place(),
                    address, quote(value)));
  }

  // Spreadsheets do not quote the spaces that centre a text. They are padding only in a file that
  // pads other fields too.
  std::string string_in(const CsvRow& row) {
    const CsvField& field = row[layout_.value];
    const bool padded =
        layout_.padded || !row[layout_.area].indent.empty() || !row[layout_.address].indent.empty();
    if (padded || field.indent.empty() || field.text.empty()) {
      return field.text;
    }
    if (!std::exchange(indent_noted_, true)) {
      context_.console().note(place() +
                              ": spaces before a string count as part of it, here and below.");
    }
    return field.indent + field.text;
  }

  void add_cell(const Cell& cell) {
    const Entry& first =
        entries_.try_emplace({cell.area, cell.address}, Entry{cell, line_}).first->second;
    if (first.cell.bits != cell.bits || first.cell.bytes != cell.bytes) {
      throw BadInput{fmt::format("{} has another value on line {}",
                                 describe_range(cell.area, cell.address, 1), first.line)};
    }
  }

  const Context& context_;
  Options options_;
  std::string name_;
  std::string_view rest_;
  CellCoding coding_;
  std::set<Area> coded_areas_;
  std::map<Area, std::ptrdiff_t> first_uncoded_lines_;
  std::ptrdiff_t line_ = 1;
  Layout layout_;
  std::map<std::pair<Area, int>, Entry> entries_;
  std::vector<std::string> problems_;
  bool indent_noted_ = false;
  bool length_noted_ = false;
};

}  // namespace

std::string write_dump_file(const std::vector<Cell>& cells, const Settings& settings) {
  // A terminal that drops the padding when it is read does not show how long its entries are.
  const bool lengths_known =
      std::ranges::any_of(cells, [](const Cell& cell) { return cell.bytes.ends_with(' '); });
  const CellCoding coding = coding_in(settings);
  std::string text = fmt::format("{},{},{}\n", dump_header, coding_column, length_column);
  for (const Cell& cell : cells) {
    const bool has_length = lengths_known && !cell.bytes.empty();
    text += fmt::format("{},{},{},{},{}\n", to_string(cell.area), cell.address,
                        csv_field(format_cell(cell, coding)), coding_name(cell.area, coding),
                        has_length ? std::to_string(cell.bytes.size()) : "");
  }
  return text;
}

std::vector<Cell> read_dump_file(const Context& context, const std::string& name,
                                 std::string_view bytes) {
  const TextFile file = explain_as(name, [bytes] { return decode_text_file(bytes); });
  if (file.assumed_windows_1252) {
    context.console().note(
        fmt::format("{} is not UTF-8, so it is read as Windows-1252. Check that {} is right; if "
                    "not, save it as UTF-8.",
                    name, quote(first_line_beyond_ascii(file.text))));
  }
  return DumpReader{context, name, file.text}.read();
}

}  // namespace ptlink::cli
