#include "base/text_file.hpp"

#include <algorithm>
#include <array>
#include <climits>
#include <optional>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

#include "base/strings.hpp"
#include "base/utf8.hpp"

namespace ptlink {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

struct WideEncoding {
  std::string_view mark;  // As long as one code unit.
  bool big_endian;
};

// UTF-32 comes first, because its little-endian mark starts with UTF-16's.
constexpr std::array<WideEncoding, 4> wide_encodings{{
    {"\xFF\xFE\0\0"sv, false},
    {"\0\0\xFE\xFF"sv, true},
    {"\xFF\xFE"sv, false},
    {"\xFE\xFF"sv, true},
}};

char32_t take_unit(std::string_view& bytes, const WideEncoding& encoding) {
  std::string unit{bytes.substr(0, encoding.mark.size())};
  bytes.remove_prefix(unit.size());
  if (!encoding.big_endian) {
    std::ranges::reverse(unit);
  }
  char32_t value = 0;
  for (const char byte : unit) {
    value = value << CHAR_BIT | static_cast<unsigned char>(byte);
  }
  return value;
}

// Our files start in ASCII or Latin-1, whose zero bytes give away an encoding that has no mark.
bool starts_like(std::string_view bytes, const WideEncoding& encoding) {
  constexpr int units_examined = 4;
  for (int index = 0; index < units_examined; ++index) {
    const char32_t unit = take_unit(bytes, encoding);
    if (unit < U'\t' || unit > UCHAR_MAX) {
      return false;
    }
  }
  return true;
}

std::optional<WideEncoding> find_wide_encoding(std::string_view bytes) {
  for (const WideEncoding& encoding : wide_encodings) {
    if (bytes.starts_with(encoding.mark) || starts_like(bytes, encoding)) {
      return encoding;
    }
  }
  return std::nullopt;
}

std::string from_wide(std::string_view bytes, const WideEncoding& encoding) {
  constexpr char32_t high_surrogates = 0xD800;
  constexpr char32_t low_surrogates = 0xDC00;
  constexpr unsigned surrogate_bits = 10;
  constexpr char32_t surrogate_count = 1U << surrogate_bits;

  bool sound = bytes.size() % encoding.mark.size() == 0;
  std::string text;
  while (sound && !bytes.empty()) {
    char32_t character = take_unit(bytes, encoding);
    if (character - high_surrogates < surrogate_count) {
      const char32_t low = take_unit(bytes, encoding) - low_surrogates;
      sound = low < surrogate_count;
      character = U'\U00010000' + ((character - high_surrogates) << surrogate_bits) + low;
    }
    sound = sound && character - low_surrogates >= surrogate_count && character <= U'\U0010FFFF';
    append_character(text, character);
  }
  if (!sound) {
    throw Error{Errc::invalid_argument, fmt::format("its UTF-{} text is damaged or cut short",
                                                    encoding.mark.size() * CHAR_BIT)};
  }
  return text;
}

std::string from_windows_1252(std::string_view bytes) {
  // Where the code page differs from ISO 8859-1. Its five gaps stay controls, as in Windows.
  constexpr char32_t first_special = 0x80;
  constexpr std::u16string_view specials = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  std::string text;
  for (const char byte : bytes) {
    const char32_t code = static_cast<unsigned char>(byte);
    const std::size_t special = code - first_special;
    append_character(text, special < specials.size() ? specials[special] : code);
  }
  return text;
}

std::string with_lf_line_ends(std::string_view text) {
  // A second conversion from LF to CR LF leaves CR CR LF.
  std::string result;
  std::size_t returns = 0;
  for (const char byte : text) {
    if (byte == '\r') {
      ++returns;
      continue;
    }
    result.append(byte == '\n' ? 0 : returns, '\n');
    result += byte;
    returns = 0;
  }
  return result.append(returns, '\n');
}

std::string without_marks(std::string_view text) {
  std::string result;
  for (auto mark = text.find(utf8_mark); mark != std::string_view::npos;
       mark = text.find(utf8_mark)) {
    result += text.substr(0, mark);
    text.remove_prefix(mark + utf8_mark.size());
  }
  return result.append(text);
}

// The first lines, counted from 1, that tell something of the encoding.
struct EncodingClues {
  std::optional<std::size_t> utf8_line;  // Has UTF-8 beyond ASCII.
  std::optional<std::size_t> not_utf8_line;
  std::optional<std::size_t> dos_line;
  std::optional<std::size_t> not_latin_line;  // Would be gibberish in Windows-1252.
};

// Western words never have this many accents in a row, but Cyrillic or Chinese ones read so. A mark
// starts with 0xFF.
bool has_run_of_high_bytes(std::string_view line) {
  constexpr int telling_run = 4;
  int run = 0;
  char previous = 0;
  for (const char byte : line) {
    if (static_cast<unsigned char>(byte) <= SCHAR_MAX || byte == '\xFF') {
      run = 0;
    } else if (byte != previous && ++run == telling_run) {
      return true;
    }
    previous = byte;
  }
  return false;
}

// Windows-1252 has nothing at some bytes where MS-DOS has letters, such as ü. Where it has é, ä, ö,
// í, ó, ú and ñ, Windows has signs that do not stand inside a word.
bool has_dos_letter(std::string_view line) {
  const auto is_letter = [line](std::size_t index) {
    const char byte = index < line.size() ? line[index] : '\0';
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
  };
  constexpr std::string_view signs = "\x82\x84\x94\xA1\xA2\xA3\xA4";
  for (auto at = line.find_first_of(signs, 1); at != std::string_view::npos;
       at = line.find_first_of(signs, at + 1)) {
    if (is_letter(at - 1) && is_letter(at + 1)) {
      return true;
    }
  }
  constexpr std::string_view dos_celsius = "\370C";
  return line.find(dos_celsius) != std::string_view::npos ||
         line.find_first_of("\x81\x8D\x8F\x90\x9D") != std::string_view::npos;
}

void gather_clues(EncodingClues& clues, std::string_view line, std::size_t number) {
  bool valid = true;
  // Windows-1252 can spell rarer characters by chance, but hardly those of Latin-1.
  bool has_latin = false;
  for (std::string_view rest = line; !rest.empty();) {
    if (const std::optional<char32_t> character = take_character(rest)) {
      has_latin = has_latin || (*character > SCHAR_MAX && *character <= UCHAR_MAX);
    } else {
      valid = false;
      rest.remove_prefix(1);
    }
  }
  if (valid ? character_count(line) != line.size() : has_latin) {
    clues.utf8_line = clues.utf8_line.value_or(number);
  }
  if (!valid) {
    clues.not_utf8_line = clues.not_utf8_line.value_or(number);
  }
  if (!valid && has_dos_letter(line)) {
    clues.dos_line = clues.dos_line.value_or(number);
  }
  if (!valid && has_run_of_high_bytes(line)) {
    clues.not_latin_line = clues.not_latin_line.value_or(number);
  }
}

// Why a file that is not UTF-8 cannot be Windows-1252 either; empty if it can.
std::string objection(const EncodingClues& clues, bool marked) {
  const std::size_t line = *clues.not_utf8_line;
  if (clues.not_latin_line) {
    return fmt::format("line {} looks like neither UTF-8 nor Windows-1252", *clues.not_latin_line);
  }
  if (clues.utf8_line == line) {
    return fmt::format("line {} mixes UTF-8 with a byte that is not UTF-8", line);
  }
  if (clues.utf8_line) {
    return fmt::format("line {} has bytes that are not UTF-8, though line {} has UTF-8", line,
                       *clues.utf8_line);
  }
  if (marked) {
    return fmt::format("line {} has bytes that are not UTF-8, though the file is marked as UTF-8",
                       line);
  }
  if (clues.dos_line) {
    return fmt::format("line {} looks like an MS-DOS code page, as from \"CSV (MS-DOS)\"",
                       *clues.dos_line);
  }
  return {};
}

std::string without_comments(std::string_view text, const CommentCutter& cut_comment) {
  std::string result;
  while (!text.empty()) {
    result.append(cut_comment(take_line(text))).push_back('\n');
  }
  return result;
}

}  // namespace

bool is_wide_text(std::string_view bytes) {
  return find_wide_encoding(bytes).has_value();
}

TextFile decode_text_file(std::string_view bytes, const CommentCutter& cut_comment) {
  const std::optional<WideEncoding> wide = find_wide_encoding(bytes);
  std::string text = with_lf_line_ends(wide ? from_wide(bytes, *wide) : std::string{bytes});
  if (text.find('\0') != std::string::npos) {
    throw Error{Errc::invalid_argument, "it is not a text file; save it as plain text or CSV"};
  }
  if (text.ends_with('\x1A')) {  // DOS ends files with it.
    text.pop_back();
  }
  const bool marked = text.starts_with(utf8_mark);
  // Files that were joined have a mark at the start of each part.
  text = without_marks(text);
  if (cut_comment) {
    text = without_comments(text, cut_comment);
  }

  EncodingClues clues;
  std::size_t number = 0;
  for (std::string_view rest = text; !rest.empty();) {
    gather_clues(clues, take_line(rest), ++number);
  }
  if (!clues.not_utf8_line) {
    return {.text = std::move(text)};
  }
  if (const std::string problem = objection(clues, marked); !problem.empty()) {
    throw Error{Errc::invalid_argument, problem + "; save the file as UTF-8"};
  }
  return {.text = from_windows_1252(text), .assumed_windows_1252 = true};
}

}  // namespace ptlink
