#include "cli/dump/cell_text.hpp"

#include <array>

#include <fmt/format.h>

#include <ptlink/protocol/text.hpp>

#include "base/strings.hpp"
#include "base/utf8.hpp"
#include "cli/core/text.hpp"
#include "cli/dump/spreadsheet.hpp"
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

// macOS often stores "ü" as "u" and a combining accent, which no code page has.
std::string with_composed_accents(std::string_view text) {
  struct Accent {
    char32_t mark;
    std::string_view letters;
    std::u16string_view composed;
  };
  constexpr std::array<Accent, 7> accents{{
      {U'\u0300', "AEIOUaeiou", u"ÀÈÌÒÙàèìòù"},
      {U'\u0301', "AEIOUYaeiouy", u"ÁÉÍÓÚÝáéíóúý"},
      {U'\u0302', "AEIOUaeiou", u"ÂÊÎÔÛâêîôû"},
      {U'\u0303', "ANOano", u"ÃÑÕãñõ"},
      {U'\u0308', "AEIOUaeiouy", u"ÄËÏÖÜäëïöüÿ"},
      {U'\u030A', "Aa", u"Åå"},
      {U'\u0327', "Cc", u"Çç"},
  }};
  std::string result;
  while (std::optional<char32_t> character = take_character(text)) {
    for (const Accent& accent : accents) {
      if (character == accent.mark && !result.empty() &&
          accent.letters.find(result.back()) != std::string_view::npos) {
        character = accent.composed[accent.letters.find(result.back())];
        result.pop_back();
      }
    }
    append_character(result, *character);
  }
  return result.append(text);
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

std::string plain_number(std::string_view text) {
  constexpr std::string_view typeset_minus = "−";
  std::string number{trim(text)};
  if (number.empty()) {
    throw BadInput{"the number is missing"};
  }
  if (number.starts_with(typeset_minus)) {
    number.replace(0, typeset_minus.size(), "-");
  }
  for (const std::string_view zero_fraction : {".0", ".00", ",0", ",00"}) {
    if (number.ends_with(zero_fraction)) {
      number.resize(number.size() - zero_fraction.size());
      break;
    }
  }
  if (number.find_first_of(".,") != std::string::npos) {
    throw BadInput{quote(text) +
                   " is ambiguous or not whole; write it with no separators, decimals or exponent"};
  }
  return number;
}

}  // namespace ptlink::cli
