#include "cli/dump/cell_text.hpp"

#include <fmt/format.h>

#include <ptlink/protocol/text.hpp>

#include "base/spreadsheet.hpp"
#include "base/strings.hpp"
#include "base/utf8.hpp"
#include "cli/core/text.hpp"
#include "cli/nt/cells.hpp"

namespace ptlink::cli {
namespace {

constexpr std::string_view raw_prefix = "raw:";

std::string_view without_end_spaces(std::string_view bytes) {
  return bytes.substr(0, bytes.find_last_not_of(' ') + 1);
}

// Whether the first of `bytes`, which is `character` in UTF-8, must be written as `\xHH`.
bool needs_escape(std::string_view bytes, std::string_view character) {
  if (printable(character) != character || (trim(character).empty() && character != " ")) {
    return true;
  }
  // A spreadsheet that expects semicolons would start a cell at one.
  return bytes.starts_with(';') || take_escaped_byte(bytes).has_value();
}

std::string format_string(std::string_view bytes, Charset charset) {
  std::string text;
  for (bytes = without_end_spaces(bytes); !bytes.empty(); bytes.remove_prefix(1)) {
    const std::string character = decode_text(bytes.substr(0, 1), charset);
    text += needs_escape(bytes, character)
                ? fmt::format("\\x{:02X}", static_cast<unsigned char>(bytes.front()))
                : character;
  }
  if (looks_like_formula(text)) {
    return '\'' + text;
  }
  return may_be_converted(text) || is_spreadsheet_error(text) ? text + "\\x20" : text;
}

std::string parse_string(std::string_view text, Charset charset) {
  if (text.starts_with('\'') && looks_like_formula(text)) {
    text.remove_prefix(1);
  }
  std::string bytes;
  while (!text.empty()) {
    if (const std::optional<char> byte = take_escaped_byte(text)) {
      bytes += *byte;
    } else {
      const std::string_view plain = text.substr(0, text.find('\\', 1));
      bytes += encode_text(with_composed_accents(plain), charset);
      text.remove_prefix(plain.size());
    }
  }
  return std::string{without_end_spaces(bytes)};
}

std::string format_numeral(Numeral numeral, NumeralFormat format) {
  const std::optional<std::int64_t> number = numeral_number(numeral, format);
  // BCD also has a minus zero.
  if (number && parse_numeral(std::to_string(*number), format) == numeral) {
    return std::to_string(*number);
  }
  return fmt::format("{}0x{:08X}", raw_prefix, numeral.raw);
}

Numeral parse_saved_numeral(std::string_view text, NumeralFormat format) {
  if (to_lower(text).starts_with(raw_prefix)) {
    return parse_numeral(text.substr(raw_prefix.size()), NumeralFormat::raw);
  }
  return parse_numeral(plain_number(text), format);
}

}  // namespace

std::string format_cell(const Cell& cell, const CellCoding& coding) {
  if (cell.area == Area::string) {
    return format_string(cell.bytes, coding.charset);
  }
  if (cell.area == Area::numeral) {
    return format_numeral({cell.bits}, coding.numerals);
  }
  return std::to_string(cell.bits);
}

Cell parse_cell(Area area, int address, std::string_view value, const CellCoding& coding) {
  Cell cell{.area = area, .address = address};
  switch (area) {
    case Area::word:
      cell.bits = parse_word(plain_number(value));
      break;
    case Area::numeral:
      cell.bits = parse_saved_numeral(trim(value), coding.numerals).raw;
      break;
    case Area::string:
      cell.bytes = parse_string(value, coding.charset);
      break;
    case Area::bit:
      cell.bits = parse_boolean(plain_number(value)) ? 1 : 0;
      break;
  }
  return cell;
}

}  // namespace ptlink::cli
