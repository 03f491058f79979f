#pragma once

// The commands that a client runs. Each is a plain value that names its `Result`. They may gain
// fields at the end, so initialise them by name.
//
// A command takes any range that its area holds, and the client splits it into legal requests.
// Neither a split read nor a split write is atomic.

#include <cstdint>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <ptlink/link/results.hpp>
#include <ptlink/protocol/model.hpp>
#include <ptlink/protocol/numeral.hpp>

namespace ptlink {

/// Reads `count` words of PT memory.
struct ReadWords {
  using Result = std::vector<std::uint16_t>;
  int first = 0;
  int count = 1;
};

/// Reads `count` entries of the numeral table.
struct ReadNumerals {
  using Result = std::vector<Numeral>;
  int first = 0;
  int count = 1;
};

/// Reads `count` entries of the string table as UTF-8, without their padding.
struct ReadStrings {
  using Result = std::vector<std::string>;
  int first = 0;
  int count = 1;
};

/// Reads `count` entries of the string table as the terminal holds them: marks, padding and all.
struct ReadRawStrings {
  using Result = std::vector<std::string>;
  int first = 0;
  int count = 1;
};

/// Reads `count` entries of the bit table.
struct ReadBits {
  using Result = std::vector<bool>;
  int first = 0;
  int count = 1;
};

/// Reads the comment of the screen data file as UTF-8, without its padding.
struct ReadComment {
  using Result = std::string;
};

/// Succeeds if the terminal is in RUN mode. In any other mode it is silent. On an NS it is a
/// read of one word.
struct Ping {
  using Result = Done;
};

/// How the terminal combines a written word with the one that it holds.
enum class WordOp {
  overwrite,
  bit_and,
  bit_or,
  bit_xor,  ///< Never sent again on a doubt: it ends with `Errc::outcome_unknown` instead.
};

/// Writes words of PT memory.
struct WriteWords {
  using Result = Written;
  int first = 0;
  std::vector<std::uint16_t> values{};
  WordOp op = WordOp::overwrite;
  /// Read the data back, and fail with `Errc::verify_failed` if it differs. With the terminal's
  /// Response switch off, this alone reveals a write that vanished on the line.
  bool verify = false;
};

/// Writes entries of the numeral table. The terminal skips the clock readings without a word.
struct WriteNumerals {
  using Result = Written;
  int first = 0;
  std::vector<Numeral> values{};
  bool verify = false;  ///< See `WriteWords::verify`.
};

/// Writes one entry of the string table.
struct WriteString {
  using Result = Written;
  int entry = 0;
  std::string text{};  ///< UTF-8.
  /// The text is padded with spaces to this many bytes, 1 to 40. For an entry that the screen data
  /// allocates to words, give twice their number.
  int length = max_string_length;
  bool verify = false;  ///< See `WriteWords::verify`.
};

/// Writes one entry of the string table with no conversion, as marks need.
struct WriteRawString {
  using Result = Written;
  int entry = 0;
  std::string bytes{};
  int length = max_string_length;  ///< See `WriteString::length`.
  bool verify = false;             ///< See `WriteWords::verify`.
};

/// Writes entries of the bit table.
struct WriteBits {
  using Result = Written;
  int first = 0;
  std::vector<bool> values{};
  bool verify = false;  ///< See `WriteWords::verify`.
};

/// Puts one value in the words from `first` to `last`, both included.
struct FillWords {
  using Result = Written;
  int first = 0;
  int last = 0;
  std::uint16_t value = 0;
  bool verify = false;  ///< See `WriteWords::verify`.
};

/// The same for bits. An NS takes one frame for it.
struct FillBits {
  using Result = Written;
  int first = 0;
  int last = 0;
  bool value = false;
  bool verify = false;  ///< See `WriteWords::verify`.
};

/// Sets the entries from `first` to `last`, both included, to zero, spaces or off.
struct Clear {
  using Result = Written;
  Area area = Area::numeral;  ///< An NT's words cannot be cleared; use `FillWords`.
  int first = 0;
  int last = 0;
  /// Clear every writable entry instead, whatever the table's size. Cannot be verified, and
  /// confirms as many items as the model's largest table has.
  bool all = false;
  bool verify = false;  ///< See `WriteWords::verify`.
};

/// Any one write. May gain alternatives.
using AnyWrite = std::variant<WriteWords, WriteNumerals, WriteString, WriteRawString, WriteBits,
                              FillWords, Clear, FillBits>;

/// Runs writes in order, with no other command between them, and stops at the first failure. All
/// are checked before any is sent. `Written::confirmed` counts items through the whole batch. An
/// empty batch succeeds and sends nothing.
struct WriteBatch {
  using Result = Written;
  std::vector<AnyWrite> writes{};

  /// Adds one write, or all those of another batch, at the end.
  WriteBatch& append(AnyWrite write) {
    writes.push_back(std::move(write));
    return *this;
  }
  WriteBatch& append(WriteBatch batch) {
    for (AnyWrite& write : batch.writes) {
      append(std::move(write));
    }
    return *this;
  }
};

/// Takes the terminal out of RUN, ready for a screen download. No command brings it back. Works on
/// port A only, and is never sent again on a doubt.
struct EnterTransmitMode {
  using Result = Done;
};

/// Any one command of this header. May gain alternatives.
using AnyCommand =
    std::variant<ReadWords, ReadNumerals, ReadStrings, ReadRawStrings, ReadBits, ReadComment, Ping,
                 WriteWords, WriteNumerals, WriteString, WriteRawString, WriteBits, FillWords,
                 Clear, WriteBatch, EnterTransmitMode, FillBits>;

}  // namespace ptlink
