#include <algorithm>
#include <charconv>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "base/ascii.hpp"
#include "base/strings.hpp"
#include "cli/core/files.hpp"
#include "cli/core/text.hpp"
#include "cli/core/values.hpp"
#include "cli/decode/capture.hpp"

namespace ptlink::cli {
namespace {

constexpr std::string_view hex_digit_set = "0123456789abcdefABCDEF";
constexpr std::size_t od_offset_width = 7;
constexpr int octal_offsets = 8;
constexpr int decimal_offsets = 10;
constexpr int hex_offsets = 16;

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

// How much of it looks like the start of a frame, or the seam between two.
std::size_t count_frame_signs(std::string_view bytes) {
  const auto is_capital = [bytes](std::size_t index) {
    return index < bytes.size() && bytes[index] >= 'A' && bytes[index] <= 'Z';
  };
  std::size_t signs = 0;
  for (auto at = bytes.find(ascii::esc); at != std::string_view::npos;
       at = bytes.find(ascii::esc, at + 1)) {
    signs += is_capital(at + 1) && is_capital(at + 2) ? 1U : 0U;
    signs += at > 0 && bytes[at - 1] == ascii::cr ? 1U : 0U;
  }
  return signs;
}

// A dump of whole words, as from `od -x`, need not show that it is one.
void check_byte_order(std::string_view bytes) {
  for (const std::size_t width : {sizeof(std::uint16_t), sizeof(std::uint32_t)}) {
    std::string swapped{bytes};
    for (std::size_t start = 0; start + width <= swapped.size(); start += width) {
      std::ranges::reverse(std::span{swapped}.subspan(start, width));
    }
    if (count_frame_signs(swapped) > count_frame_signs(bytes)) {
      throw BadInput{"its bytes are swapped within words; use 'hexdump -C', xxd or 'od -t x1'"};
    }
  }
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

  [[nodiscard]] bool has_wide_groups() const { return has_wide_groups_; }

  std::string take_bytes() {
    if (repeating_) {
      throw BadInput{"it ends with '*', and so does not say how often its last line repeats"};
    }
    return std::move(bytes_);
  }

 private:
  // Offsets reveal a missing line. Dumps that were joined each start at zero.
  void move_to(std::string_view word) {
    const std::string_view digits = word.substr(0, word.find(':'));
    if (!number_in(digits, hex_offsets)) {
      throw BadInput{quote(word) + " is not an offset"};
    }
    if (std::exchange(repeating_, false)) {
      repeat_up_to(digits, word.size() == od_offset_width && digits == word);
    } else if (!offset_.empty() && number_in(digits, hex_offsets) != 0U) {
      keep_bases([&](int base) { return advance_to(digits, base) == previous_.size(); });
    }
    offset_ = digits;
  }

  [[nodiscard]] std::size_t advance_to(std::string_view digits, int base) const {
    const std::optional<std::size_t> from = number_in(offset_, base);
    const std::optional<std::size_t> to = number_in(digits, base);
    return from && to > from ? *to - *from : 0;
  }

  void keep_bases(const std::function<bool(int base)>& fits) {
    std::erase_if(bases_, std::not_fn(fits));
    if (bases_.empty()) {
      throw BadInput{"the offset does not follow from the lines before it"};
    }
  }

  // A "*" stands for lines like the one before it, up to the next offset.
  void repeat_up_to(std::string_view digits, bool from_od) {
    constexpr std::size_t max_size = 16 * mebibyte;
    const bool base_known = bases_.size() == 1;
    keep_bases([&](int base) {
      const std::size_t advance = advance_to(digits, base);
      return (base_known || from_od == (base != hex_offsets)) && !previous_.empty() &&
             advance > 0 && advance % previous_.size() == 0 &&
             advance <= max_size - std::min(bytes_.size(), max_size);
    });
    if (bases_.size() > 1) {
      throw BadInput{"this offset may be octal or decimal; run od with -v"};
    }
    const std::size_t advance = advance_to(digits, bases_.front());
    for (std::size_t copies = advance / previous_.size(); copies > 1; --copies) {
      bytes_ += previous_;
    }
  }

  std::string bytes_of_line(std::string_view line) {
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
      has_wide_groups_ = has_wide_groups_ || more->size() > 1;
      line.remove_prefix(group.size());
      after_gap = line.starts_with("  ") || line.starts_with('\t');
      line = trim(line);
    }
    return bytes;
  }

  std::optional<bool> has_offsets_;
  bool repeating_ = false;
  bool has_wide_groups_ = false;
  std::string offset_;  // Of the line before.
  std::vector<int> bases_{hex_offsets, octal_offsets,
                          decimal_offsets};  // Those that fit all offsets so far.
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
  const bool has_words = reader.has_wide_groups();
  std::string bytes = reader.take_bytes();
  if (has_words) {
    check_byte_order(bytes);
  }
  return bytes;
}

}  // namespace ptlink::cli
