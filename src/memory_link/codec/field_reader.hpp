#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/messages.hpp>
#include <ptlink/protocol/text.hpp>

#include "memory_link/codec/model_traits.hpp"

namespace ptlink::wire {

/// Takes the fields of a frame from the front. After a fault it gives zeros, and `finish` reports
/// the first one, so a decoder reads straight through and asks once.
class FieldReader {
 public:
  FieldReader(std::string_view fields, const WireTraits& traits) : rest_{fields}, traits_{traits} {}

  int decimal(std::size_t width);
  std::uint32_t hex(std::size_t width);
  std::uint16_t word();
  int address();
  /// A count of at most `most`, with 00 for 100.
  int count(int most);

  /// The rest as `count` values of one to `max_width` digits, with commas between them.
  void list(int count, std::size_t max_width, Values& values);
  /// The rest as bits. A string of them is filled up to a multiple of `unit`. Returns whether the
  /// spare bits are all zero.
  bool bits(int count, std::size_t unit, Values& bits);
  /// The rest as the bytes of a string.
  std::string text(StringCoding coding);

  [[nodiscard]] std::string_view rest() const { return rest_; }
  void require(bool condition, TerminalError fault);

  /// The first fault, as a terminal would name it. Fields left over are one too.
  std::optional<TerminalError> finish();

 private:
  std::uint32_t number(std::size_t width, unsigned base,
                       TerminalError bad_digit = TerminalError::bad_format);
  bool bit_groups(int count, Values& bits);
  bool bit_string(int count, std::size_t unit, Values& bits);

  std::string_view rest_;
  const WireTraits& traits_;
  std::optional<TerminalError> fault_;
};

/// What lies between ESC and CR, if `frame` has both and no other.
std::optional<std::string_view> body_of(std::string_view frame);

/// Whether the two digits before the CR are the sum of what precedes them.
bool checksum_matches(std::string_view frame);

/// Whether a frame from the terminal has the right sum, and two letters that the model is not known
/// to use, although it may.
bool is_unlisted(std::string_view frame, Model model);

}  // namespace ptlink::wire
