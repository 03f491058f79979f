#pragma once

// The letters and widths of memory link, for both directions.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include <ptlink/protocol/messages.hpp>

namespace ptlink::wire::grammar {

inline constexpr std::size_t code_size = 2;
inline constexpr std::size_t address_digits = 4;
inline constexpr std::size_t count_digits = 2;
inline constexpr std::size_t byte_digits = 2;
inline constexpr std::size_t word_digits = 4;
inline constexpr std::size_t numeral_digits = 8;
inline constexpr std::size_t checksum_digits = 2;
inline constexpr std::size_t comment_size = 28;
inline constexpr std::size_t bits_per_group = 16;

/// A string of bits is filled up to whole digits from the host, and to pairs from the terminal.
inline constexpr std::size_t request_bit_unit = 4;
inline constexpr std::size_t reply_bit_unit = 8;

/// Two digits hold this many numbers; a count of 00 stands for this one.
inline constexpr int two_digit_span = 100;

/// The mode digit is the sum of one of these, or twice a `WordOp`, and 1 for a checksum.
inline constexpr int plain_mode = 0;
inline constexpr int short_mode = 8;
constexpr int mode_of(WordOp op) {
  return 2 * static_cast<int>(op);
}
constexpr WordOp op_of(int mode) {
  return mode == short_mode ? WordOp::overwrite : static_cast<WordOp>(mode / 2);
}

/// The only argument of `MC`, and the field of every fixed reply.
inline constexpr std::string_view zero_field = "00";

/// The second letter of reads, writes and clears, by `Area`.
inline constexpr std::string_view area_letters = "MNSB";
inline constexpr char read_letter = 'R';
inline constexpr char write_letter = 'W';
inline constexpr char clear_letter = 'C';

inline constexpr std::string_view fill_code = "FM";
inline constexpr std::string_view bit_fill_code = "FB";
inline constexpr std::string_view comment_code = "FR";
inline constexpr std::string_view transmit_mode_code = "MC";
inline constexpr std::string_view refusal_code = "ER";
inline constexpr std::string_view touch_code = "ST";
inline constexpr std::string_view numeral_code = "SN";
inline constexpr std::string_view string_code = "SS";
inline constexpr std::string_view system_code = "PM";
inline constexpr std::string_view memory_code = "SM";
inline constexpr std::string_view bit_code = "SB";

/// By `Control`.
inline constexpr std::array<std::string_view, 4> control_codes{comment_code, "PT",
                                                               transmit_mode_code, "RR"};
/// By `Ack`.
inline constexpr std::array<std::string_view, 11> ack_codes{
    "WM", "WN", "WS", "WB", fill_code, "CN", "CS", "CB", transmit_mode_code, "PT", bit_fill_code};

constexpr char letter_of(Area area) {
  return area_letters.at(static_cast<std::size_t>(area));
}

constexpr std::optional<Area> area_of(char letter) {
  const std::size_t index = area_letters.find(letter);
  return index == std::string_view::npos ? std::nullopt : std::optional{static_cast<Area>(index)};
}

/// The enumerator that indexes `code` in `codes`.
template <typename Enum, typename Codes>
std::optional<Enum> find_code(const Codes& codes, std::string_view code) {
  const auto* const found = std::ranges::find(codes, code);
  return found == codes.end() ? std::nullopt
                              : std::optional{static_cast<Enum>(found - codes.begin())};
}

/// The most hex digits of one item of a list.
constexpr std::size_t value_digits(Area area) {
  return area == Area::numeral ? numeral_digits : word_digits;
}

/// In the status word of the notify area: set while the terminal is in RUN mode.
inline constexpr std::uint16_t running_bit = 0x8000;

}  // namespace ptlink::wire::grammar
