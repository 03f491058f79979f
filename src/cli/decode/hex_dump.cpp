#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "base/strings.hpp"
#include "cli/core/files.hpp"
#include "cli/core/text.hpp"
#include "cli/core/values.hpp"
#include "cli/decode/capture.hpp"

namespace ptlink::cli {
namespace {

constexpr std::string_view hex_digit_set = "0123456789abcdefABCDEF";
constexpr std::size_t od_offset_width = 7;
constexpr int octal = 8;
constexpr int decimal = 10;
constexpr int hex = 16;

std::string_view first_word(std::string_view line) {
  return line.substr(0, line.find_first_of(" \t"));
}

// "1B", "1b52", "0x1B,", "\x1B\x52" or "1B-52".
std::optional<std::string> bytes_of_group(std::string_view group) {
  std::string bytes;
  while (!group.empty()) {
    if (group.starts_with("0x") || group.starts_with("0X") || group.starts_with("\\x")) {
      group.remove_prefix(2);
    }
    const std::optional<char> byte = hex_byte(group.substr(0, 2));
    if (!byte) {
      return std::nullopt;
    }
    bytes += *byte;
    group.remove_prefix(std::min(group.find_first_not_of(",;:-", 2), group.size()));
  }
  return bytes;
}

// What dumps put beside `bytes`.
std::string text_column_of(std::string_view bytes) {
  constexpr std::size_t widest_dump = 256;
  std::string column{bytes.size() > widest_dump ? "" : bytes};
  std::ranges::replace_if(
      column, [](char byte) { return byte < ' ' || byte > '~'; }, '.');
  return std::string{trim(column)};
}

std::optional<std::size_t> number_in(std::string_view digits, int base) {
  std::size_t number = 0;
  const char* const end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, number, base);
  return stop == end && error == std::errc{} ? std::optional{number} : std::nullopt;
}

// The offset that a line starts with ends in a colon, or is longer than the group after it.
bool starts_with_offset(std::string_view line) {
  const std::string_view word = first_word(line);
  const std::string_view next = first_word(trim(line.substr(word.size())));
  const std::size_t digits = std::min(word.find_first_not_of(hex_digit_set), word.size());
  if (digits < 4) {
    return false;
  }
  if (digits == od_offset_width && word.size() == digits && next.size() > 2) {
    throw BadInput{"this dump has 16-bit words in an unknown byte order; use 'hexdump -C' or xxd"};
  }
  return word.substr(digits) == ":" ||
         (word.size() == digits && word.starts_with("00") && next.size() == 2);
}

class HexDumpReader {
 public:
  void read_line(std::string_view line) {
    if (line.empty() || line.starts_with('#')) {
      return;
    }
    if (!has_offsets_) {
      has_offsets_ = starts_with_offset(line);
    }
    if (*has_offsets_ && line == "*") {
      repeating_ = true;
      return;
    }
    if (*has_offsets_) {
      const std::string_view offset = first_word(line);
      move_to(offset);
      line = trim(line.substr(offset.size()));
    }
    previous_ = bytes_of_line(line);
    bytes_ += previous_;
  }

  std::string take_bytes() { return std::move(bytes_); }

 private:
  // Offsets reveal a missing line. Dumps that were joined each start at zero.
  void move_to(std::string_view word) {
    const std::string_view digits = word.substr(0, word.find(':'));
    if (!number_in(digits, hex)) {
      throw BadInput{quote(word) + " is not an offset"};
    }
    const auto follows_in = [&](int base) {
      return advance_to(digits, base) == previous_.size();
    };
    if (std::exchange(repeating_, false)) {
      const bool is_octal = word.size() == od_offset_width && digits == word;
      repeat(advance_to(digits, is_octal ? octal : hex));
    } else if (!offset_.empty() && number_in(digits, hex) != 0U &&
               std::ranges::none_of(std::array{hex, octal, decimal}, follows_in)) {
      throw BadInput{"the offset does not follow from the lines before it"};
    }
    offset_ = digits;
  }

  [[nodiscard]] std::size_t advance_to(std::string_view digits, int base) const {
    const std::optional<std::size_t> from = number_in(offset_, base);
    const std::optional<std::size_t> to = number_in(digits, base);
    return from && to > from ? *to - *from : 0;
  }

  // A "*" stands for lines like the one before it, up to the next offset.
  void repeat(std::size_t advance) {
    constexpr std::size_t max_size = 16 * mebibyte;
    if (previous_.empty() || advance == 0 || advance % previous_.size() != 0 ||
        advance > max_size - std::min(bytes_.size(), max_size)) {
      throw BadInput{"the offset does not follow from the lines before it"};
    }
    for (std::size_t copies = advance / previous_.size(); copies > 1; --copies) {
      bytes_ += previous_;
    }
  }

  [[nodiscard]] std::string bytes_of_line(std::string_view line) const {
    std::string bytes;
    bool after_gap = false;
    while (!line.empty() && !line.starts_with('#')) {
      const std::string_view group = first_word(line);
      const std::optional<std::string> more = bytes_of_group(group);
      if (after_gap && *has_offsets_) {
        // The column may consist of hex digits.
        const std::string column = text_column_of(bytes);
        if (line != column && std::ranges::is_permutation(line, column)) {
          throw BadInput{"the text beside the bytes shows another byte order; use plain xxd"};
        }
        if (!more || line == column) {
          break;
        }
      }
      if (!more) {
        throw BadInput{quote(group) + " is not pairs of hex digits"};
      }
      bytes += *more;
      line.remove_prefix(group.size());
      after_gap = line.starts_with("  ") || line.starts_with('\t');
      line = trim(line);
    }
    return bytes;
  }

  std::optional<bool> has_offsets_;
  bool repeating_ = false;
  std::string offset_;  // Of the line before, in a base that is not known.
  std::string previous_;
  std::string bytes_;
};

}  // namespace

std::string read_hex_dump(std::string_view text) {
  HexDumpReader reader;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = trim(take_line(text));
    explain_as(fmt::format("line {}", number), [&] { reader.read_line(line); });
  }
  return reader.take_bytes();
}

}  // namespace ptlink::cli
