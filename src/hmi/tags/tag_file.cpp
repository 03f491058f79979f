#include "hmi/tags/tag_file.hpp"

#include <algorithm>
#include <limits>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/caught.hpp"
#include "base/file_bytes.hpp"
#include "base/input_error.hpp"
#include "base/numbers.hpp"
#include "base/sheet.hpp"
#include "base/spreadsheet.hpp"
#include "base/strings.hpp"
#include "base/text_file.hpp"
#include "base/utf8.hpp"

namespace ptlink::hmi {
namespace {

const Choices<TagRole>& role_choices() {
  static const auto choices =
      Choices<TagRole>::named({TagRole::display, TagRole::input, TagRole::button, TagRole::stop,
                               TagRole::marker, TagRole::heartbeat});
  return choices;
}

const SheetForm& tag_form() {
  static const SheetForm form{
      .required = {"name", "area", "address"},
      .optional = {"bit", "type", "decimals", "role", "min", "max", "length", "unit"},
      .essential = {"name", "area", "address", "bit", "type", "decimals", "role", "min", "max",
                    "length"},
      .cut_off_advice = "; if the row is whole, add a line end",
      .commentable = {"name", "area", "address"},
      .key_column = "area",
      .keys = area_choices().names()};
  return form;
}

// Whether one letter that is missing, added, wrong or swapped with the next explains the
// difference.
bool is_one_slip_from(std::string_view word, std::string_view name) {
  const auto same = static_cast<std::size_t>(std::ranges::mismatch(word, name).in1 - word.begin());
  const auto rest = [same](std::string_view text, std::size_t skipped) {
    return text.substr(std::min(same + skipped, text.size()));
  };
  const bool swapped = rest(word, 2) == rest(name, 2) && std::ranges::is_permutation(word, name);
  return same > 0 && (swapped || rest(word, 1) == rest(name, 1) || rest(word, 1) == rest(name, 0) ||
                      rest(word, 0) == rest(name, 1));
}

// Such as "rol", "len", "max." or "data_type".
bool may_mean_column(std::string_view title, const std::string& column) {
  constexpr std::size_t shortest_abbreviation = 3;
  const std::vector<std::string> words = words_in(title);
  const std::string letters = fmt::format("{}", fmt::join(words, ""));
  const auto is_column = [&column](const std::string& word) {
    return word == column || word + 's' == column || word == column + "imum" ||
           word == "data" + column;
  };
  return std::ranges::any_of(words, is_column) || is_one_slip_from(letters, column) ||
         (letters.size() >= shortest_abbreviation && column.starts_with(letters));
}

// Ignoring a mistyped column would turn buttons into displays, or drop limits, without a word.
void check_other_columns(const Sheet& sheet) {
  for (const std::string& column : tag_form().optional) {
    for (const std::string& title : sheet.columns()) {
      if (!sheet.has(column) && may_mean_column(title, column)) {
        throw input_error(fmt::format(
            "{0}: the column {1} would be ignored; name it '{2}' if that is meant, or else add an "
            "empty column '{2}'",
            sheet.place(), quote(title), column));
      }
    }
  }
}

int parse_count(std::string_view text) {
  return parse_as(plain_number(text), 0, std::numeric_limits<int>::max());
}

std::string parse_label(std::string_view text) {
  return with_composed_accents(text);
}

// "102.00" is a whole number to a spreadsheet, but bit 0 of word 102 to a PLC's programmer.
int parse_tag_address(std::string_view text, const Tag& tag) {
  const std::size_t point = text.find_first_of(".,:");
  if (tag.area == Area::word && point != std::string_view::npos) {
    const bool zero_fraction = text.find_first_not_of('0', point + 1) == std::string_view::npos;
    const bool says_what_it_is = tag.bit || (tag.type && tag.type != TagType::bit);
    if (!zero_fraction || !says_what_it_is) {
      throw input_error(quote(text) +
                        " is not a plain word number; give the word alone, with no separators, "
                        "and any bit in the column 'bit'");
    }
  }
  return parse_count(text);
}

// Nothing for an empty field.
template <typename Parse>
auto optional_field(const Sheet& sheet, std::string_view column, Parse parse) {
  const std::string_view text = sheet.text(column);
  return explain_as(column, [&] {
    if (is_spreadsheet_error(text)) {
      throw input_error(quote(text) + " is a spreadsheet's error; put the value back");
    }
    return text.empty() ? std::nullopt : std::optional{parse(text)};
  });
}

template <typename Parse>
auto required_field(const Sheet& sheet, std::string_view column, Parse parse) {
  const auto value = optional_field(sheet, column, parse);
  if (!value) {
    throw input_error(fmt::format("the {} is missing", column));
  }
  return *value;
}

template <typename Value>
auto one_of(const Choices<Value>& choices) {
  return [&choices](std::string_view text) {
    return choices.parse(text);
  };
}

// A spreadsheet puts semicolons between fields where the comma is the decimal mark.
std::optional<char> likely_decimal_mark(char delimiter, int decimals) {
  if (decimals < digits_in_group || (delimiter != ',' && delimiter != ';')) {
    return std::nullopt;
  }
  return delimiter == ',' ? '.' : ',';
}

Tag tag_in_row(const Sheet& sheet) {
  Tag tag{.name = required_field(sheet, "name", parse_label), .origin = sheet.place()};
  tag.area = required_field(sheet, "area", one_of(area_choices()));
  tag.bit = optional_field(sheet, "bit", parse_count);
  tag.type = optional_field(sheet, "type", one_of(type_choices()));
  tag.address = required_field(
      sheet, "address", [&tag](std::string_view text) { return parse_tag_address(text, tag); });
  tag.decimals = optional_field(sheet, "decimals", parse_count).value_or(tag.decimals);
  tag.role = optional_field(sheet, "role", one_of(role_choices())).value_or(tag.role);

  const auto parse_limit = [&](std::string_view text) {
    return parse_real(plain_real(text, likely_decimal_mark(sheet.delimiter(), tag.decimals)));
  };
  tag.min = optional_field(sheet, "min", parse_limit);
  tag.max = optional_field(sheet, "max", parse_limit);
  if (tag.max && sheet.may_be_split("max")) {
    throw input_error("more fields than the header has; write min and max without a comma");
  }
  tag.length = optional_field(sheet, "length", parse_count);
  tag.unit = optional_field(sheet, "unit", parse_label).value_or("");
  return tag;
}

}  // namespace

const Choices<Area>& area_choices() {
  static const auto choices =
      Choices<Area>::named({Area::word, Area::numeral, Area::string, Area::bit});
  return choices;
}

const Choices<TagType>& type_choices() {
  static const auto choices =
      Choices<TagType>::named({TagType::bit, TagType::int16, TagType::uint16, TagType::int32,
                               TagType::uint32, TagType::bcd16, TagType::bcd32, TagType::float32,
                               TagType::text, TagType::sbcd16, TagType::sbcd32});
  return choices;
}

}  // namespace ptlink::hmi

namespace ptlink {

std::vector<Tag> parse_tags(std::string_view bytes, std::string_view name) {
  const TextFile file = explain_as(name, [bytes] { return decode_text_file(bytes); });
  Sheet sheet{std::string{name}, file.text, hmi::tag_form()};
  hmi::check_other_columns(sheet);

  std::vector<Tag> tags;
  const Sheet::Problems problems = sheet.read_rows([&] { tags.push_back(hmi::tag_in_row(sheet)); });
  if (!problems.messages.empty()) {
    throw input_error(fmt::format("{}{}", fmt::join(problems.messages, "\n"),
                                  problems.all_checked ? "" : "\nThe rest was not checked."));
  }
  if (tags.empty()) {
    throw input_error(fmt::format("{} has no rows below its header", name));
  }
  return tags;
}

std::vector<Tag> parse_tags(std::string_view bytes, std::string_view name, std::error_code& error) {
  return caught(error, [&] { return parse_tags(bytes, name); });
}

std::vector<Tag> read_tags(const std::filesystem::path& file) {
  return parse_tags(file_bytes(file, max_sheet_size), path_name(file));
}

std::vector<Tag> read_tags(const std::filesystem::path& file, std::error_code& error) {
  return caught(error, [&] { return read_tags(file); });
}

}  // namespace ptlink
