#include <algorithm>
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

// Whether `text` is the column that dumps put beside `bytes`. It may consist of hex digits.
bool is_text_column(std::string_view text, std::string_view bytes) {
  constexpr std::size_t widest_dump = 256;
  if (bytes.size() > widest_dump) {
    return false;
  }
  std::string column{bytes};
  std::ranges::replace_if(
      column, [](char byte) { return byte < ' ' || byte > '~'; }, '.');
  return text == trim(column);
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
  // A "*" stands for lines like the one before it, up to the next offset.
  void move_to(std::string_view word) {
    constexpr int octal = 8;
    constexpr int hex = 16;
    constexpr std::size_t max_size = 16 * mebibyte;
    const std::string_view digits = word.substr(0, word.find(':'));
    const char* const end = digits.data() + digits.size();
    std::size_t offset = 0;
    const bool is_octal = word.size() == od_offset_width && digits == word;
    if (std::from_chars(digits.data(), end, offset, is_octal ? octal : hex).ptr != end) {
      throw BadInput{quote(word) + " is not an offset"};
    }
    if (std::exchange(repeating_, false)) {
      if (previous_.empty() || offset <= offset_ ||
          offset - offset_ > max_size - std::min(bytes_.size(), max_size)) {
        throw BadInput{"the offset does not follow from the lines before it"};
      }
      for (std::size_t copies = (offset - offset_) / previous_.size(); copies > 1; --copies) {
        bytes_ += previous_;
      }
    }
    offset_ = offset;
  }

  [[nodiscard]] std::string bytes_of_line(std::string_view line) const {
    std::string bytes;
    bool after_gap = false;
    while (!line.empty() && !line.starts_with('#')) {
      const std::string_view group = first_word(line);
      const std::optional<std::string> more = bytes_of_group(group);
      if (after_gap && *has_offsets_ && (!more || is_text_column(line, bytes))) {
        break;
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
  std::size_t offset_ = 0;
  std::string previous_;
  std::string bytes_;
};

}  // namespace

std::string read_hex_dump(std::string_view text) {
  HexDumpReader reader;
  std::size_t number = 0;
  for (const std::string_view line : split(text, '\n')) {
    explain_as(fmt::format("line {}", ++number), [&] { reader.read_line(trim(line)); });
  }
  return reader.take_bytes();
}

}  // namespace ptlink::cli
