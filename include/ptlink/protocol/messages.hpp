#pragma once

// What one frame says. Clients hide this level; it is for programs that do their own I/O. The
// variants may gain alternatives, and the structs fields at the end.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>

#include <ptlink/protocol/bounded_list.hpp>
#include <ptlink/protocol/commands.hpp>
#include <ptlink/protocol/events.hpp>
#include <ptlink/protocol/model.hpp>

namespace ptlink::wire {

/// The most items that one read may ask for: 20 strings, 100 of anything else.
int max_read_count(Area area) noexcept;
/// The most items that one write or reply carries: 50 words, 20 numerals, 1 string or 100 bits.
int max_frame_count(Area area) noexcept;

/// The most values in any frame.
inline constexpr std::size_t max_values = 100;
/// Words, raw numerals, or bits as 0 and 1.
using Values = BoundedList<std::uint32_t, max_values>;

/// `RM`, `RN`, `RS` or `RB`.
struct Read {
  Area area = Area::word;
  int first = 0;
  int count = 1;

  bool operator==(const Read&) const = default;
};

/// `WM`, `WN` or `WB`.
struct Write {
  Area area = Area::word;
  int first = 0;
  Values values{};
  WordOp op = WordOp::overwrite;  ///< For words only.

  bool operator==(const Write&) const = default;
};

/// `WS`.
struct WriteText {
  int entry = 0;
  std::string bytes{};  ///< 1 to 40, sent without further padding.

  bool operator==(const WriteText&) const = default;
};

/// Addresses from `first` to `last`, both included.
struct Range {
  int first = 0;
  int last = 0;

  bool operator==(const Range&) const = default;
};

/// `FM`, or on an NS also `FB`.
struct Fill {
  Range range{};
  std::uint16_t value = 0;  ///< For bits, 0 or 1.
  Area area = Area::word;

  bool operator==(const Fill&) const = default;
};

/// `CN`, `CS` or `CB`.
struct Clear {
  Area area = Area::numeral;
  std::optional<Range> range{};  ///< None means the whole table.

  bool operator==(const Clear&) const = default;
};

/// The commands that have no fields.
enum class Control {
  read_comment,   ///< `FR`.
  ping,           ///< `PT`.
  transmit_mode,  ///< `MC`.
  repeat,         ///< `RR`: send the last notification again.
};

/// A frame from the host.
using Request = std::variant<Read, Write, WriteText, Fill, Clear, Control>;

/// A reply to `RM`, `RN` or `RB`, or one part of it.
struct Data {
  Area area = Area::word;
  int first = 0;
  Values values{};

  bool operator==(const Data&) const = default;
};

/// One entry of a reply to `RS`.
struct Text {
  int entry = 0;
  std::string bytes{};  ///< Up to 40.

  bool operator==(const Text&) const = default;
};

/// The reply to `FR`.
struct Comment {
  std::string bytes{};  ///< 28, padded with spaces.

  bool operator==(const Comment&) const = default;
};

/// The fixed replies: `WM00` and its like, and `PT00`.
enum class Ack {
  write_words,
  write_numerals,
  write_string,
  write_bits,
  fill,
  clear_numerals,
  clear_strings,
  clear_bits,
  transmit_mode,
  ping,
  fill_bits,
};

/// `ER`. `MC10`, which the manuals also give for a refused `MC`, decodes as code 10.
struct Refusal {
  int code = 0;  ///< 0 to 99, or from an NS also above 255; see `TerminalError`.

  bool operator==(const Refusal&) const = default;
};

/// A frame from the terminal. A `StringEvent` is encoded from its `bytes`.
using Message = std::variant<Data, Text, Comment, Ack, Refusal, TouchEvent, NumeralEvent,
                             StringEvent, SystemEvent, MemoryEvent, BitEvent>;

/// The fixed reply that answers `request`, if it has one.
std::optional<Ack> ack_for(const Request& request) noexcept;

}  // namespace ptlink::wire
