#include "cli/dump/dump_file.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/sheet.hpp"
#include "base/spreadsheet.hpp"
#include "base/strings.hpp"
#include "base/text_file.hpp"
#include "base/utf8.hpp"
#include "cli/nt/cells.hpp"
#include "cli/nt/terminal.hpp"
#include "memory_link/codec/checks.hpp"
#include "memory_link/codec/model_traits.hpp"

namespace ptlink::cli {
namespace {

constexpr std::string_view dump_header = "area,address,value";
// Version 2 of the format added these. Files of version 1 may have any columns of their own.
constexpr const char* coding_column = "stored_coding";
constexpr const char* length_column = "stored_length";

SheetForm dump_form() {
  return {.required = {"area", "address", "value"},
          .optional = {coding_column, length_column},
          .essential = {"value", coding_column},
          .commentable = {"area", "address"},
          .key_column = "area",
          .keys = area_choices().names()};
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
  DumpReader(const Context& context, const std::string& name, std::string_view text)
      : context_{context},
        options_{context.memory_link_options()},
        name_{name},
        sheet_{name, text, dump_form()},
        coding_{coding_in(context.settings())} {}

  std::vector<Cell> read() {
    const Sheet::Problems problems = sheet_.read_rows([this] { add_row(); });
    if (!problems.messages.empty()) {
      throw BadInput{fmt::format("{}\n{}{}Nothing was sent.",
                                 fmt::join(problems.messages, "\nptlink: "), family_advice(),
                                 problems.all_checked ? "" : "The rest was not checked. ")};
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
  struct Entry {
    Cell cell;
    std::ptrdiff_t line;
  };

  void add_row() {
    const Area area = explain_as("area", [&] { return area_choices().parse(sheet_.text("area")); });
    const int address = explain_as("address", [&] { return address_in_row(area); });
    explain_as(coding_column, [&] { follow_coding(area, sheet_.text(coding_column)); });
    const std::string value = area == Area::string ? string_in_row() : sheet_.field("value").text;
    Cell cell = explain_as(describe_range(area, address, 1), [&] {
      check_for_error_mark(area, address, value);
      return parse_cell(area, address, value, coding_);
    });
    if (area == Area::string && address < writable_count(options_.model, area)) {
      cell.length = explain_as(length_column, [&] { return length_in_row(); });
      check(WriteRawString{.entry = address, .bytes = cell.bytes, .length = cell.length}, options_);
    }
    add_cell(cell);
  }

  int address_in_row(Area area) {
    using Limits = std::numeric_limits<int>;
    const int address =
        parse_as(plain_number(sheet_.field("address").text), Limits::min(), Limits::max());
    const auto fits = [&](Model model) {
      return in_range(model, area, Access::read, address, 1);
    };
    fits_other_family_ =
        fits_other_family_ || (!fits(options_.model) && fits(other_family(options_.model)));
    check_range(options_.model, area, Access::read, address, 1);
    return address;
  }

  [[nodiscard]] std::string family_advice() const {
    if (!fits_other_family_) {
      return {};
    }
    return fmt::format("This may be a dump of an {}. Check --model, or take such rows out.\n",
                       traits_of(options_.model).wire.other_dialect);
  }

  // A row that names no coding is like the last one of its area that did, or else the options.
  void follow_coding(Area area, std::string_view name) {
    const std::string before = coding_name(area, coding_);
    if (name.empty()) {
      if (!coded_areas_.contains(area)) {
        first_uncoded_lines_.try_emplace(area, sheet_.line());
      }
      return;
    }
    if (area == Area::numeral) {
      coding_.numerals = numeral_choices().parse(name);
    } else if (area == Area::string) {
      coding_.charset = charset_choices().parse(name);
    } else {
      throw BadInput{fmt::format("a {} has none, but the row says {}; does its value hold {}?",
                                 to_string(area), quote(name),
                                 quote(std::string{sheet_.delimiter()}))};
    }
    if (!coded_areas_.insert(area).second || coding_name(area, coding_) == before) {
      return;
    }
    if (first_uncoded_lines_.contains(area)) {
      throw BadInput{fmt::format("this row says {}, but line {} says nothing; fill it in there",
                                 name, first_uncoded_lines_.at(area))};
    }
    context_.console().note(fmt::format("{}: the file's {}s are {}, so they are not loaded as {}.",
                                        sheet_.place(), to_string(area), name, before));
  }

  int length_in_row() {
    const std::optional<int> given = context_.settings().string_length;
    const std::string_view field = sheet_.text(length_column);
    if (field.empty()) {
      return given.value_or(max_string_length);
    }
    const int recorded = parse_as(plain_number(field), 1, max_string_length);
    if (given && given != recorded && !std::exchange(length_noted_, true)) {
      context_.console().note(fmt::format("{}: --length {} takes the place of the file's lengths.",
                                          sheet_.place(), *given));
    }
    return given.value_or(recorded);
  }

  // A dump of version 2 marks a string that really is such a text. One of version 1 did not.
  void check_for_error_mark(Area area, int address, std::string_view value) const {
    if (!is_spreadsheet_error(value)) {
      return;
    }
    if (area != Area::string || sheet_.has(coding_column)) {
      throw BadInput{
          fmt::format("{} is a spreadsheet's error; put the value back{}", quote(value),
                      area == Area::string ? ", or add \\x20 if this text is meant" : "")};
    }
    context_.console().note(
        fmt::format("{}: string {} is {}, which looks like a spreadsheet's error.", sheet_.place(),
                    address, quote(value)));
  }

  // Spreadsheets do not quote the spaces that centre a text. They are padding only in a file that
  // pads other fields too.
  std::string string_in_row() {
    const CsvField& field = sheet_.field("value");
    const bool padded = sheet_.padded() || !sheet_.field("area").indent.empty() ||
                        !sheet_.field("address").indent.empty();
    if (padded || field.indent.empty() || field.text.empty()) {
      return field.text;
    }
    if (!std::exchange(indent_noted_, true)) {
      context_.console().note(sheet_.place() +
                              ": spaces before a string count as part of it, here and below.");
    }
    return field.indent + field.text;
  }

  void add_cell(const Cell& cell) {
    const Entry& first =
        entries_.try_emplace({cell.area, cell.address}, Entry{cell, sheet_.line()}).first->second;
    if (first.cell.bits != cell.bits || first.cell.bytes != cell.bytes) {
      throw BadInput{fmt::format("{} has another value on line {}",
                                 describe_range(cell.area, cell.address, 1), first.line)};
    }
  }

  const Context& context_;
  Options options_;
  std::string name_;
  Sheet sheet_;
  CellCoding coding_;
  std::set<Area> coded_areas_;
  std::map<Area, std::ptrdiff_t> first_uncoded_lines_;
  std::map<std::pair<Area, int>, Entry> entries_;
  bool fits_other_family_ = false;  // Some row does, that the model lacks.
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
