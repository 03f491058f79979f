#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include <ptlink/protocol/model.hpp>

namespace ptlink {

/// How the terminal holds a tag's value. A negative `bcd` has F as its top digit, and a negative
/// `sbcd` has its top bit set. May gain values.
enum class TagType {
  bit,
  int16,
  uint16,
  int32,
  uint32,
  bcd16,
  bcd32,
  float32,
  text,
  sbcd16,
  sbcd32
};

/// Who changes a tag. May gain values.
enum class TagRole {
  display,    ///< The program.
  input,      ///< The operator. The program may preset it.
  button,     ///< The operator, with a momentary switch. It is never written.
  stop,       ///< A button that is safe to act on at any time, so its press counts however late.
  marker,     ///< `Hmi`, which keeps a value in this spare word or numeral to notice a lost memory.
  heartbeat,  ///< `Hmi`, which toggles this bit or counts this number up every second.
};

/// Names one value on the panel. `Hmi` checks it. May gain fields at the end.
struct Tag {
  std::string name{};
  Area area = Area::word;
  int address = 0;
  std::optional<int> bit{};  ///< Picks one bit of a word, 0 to 15.
  /// By default `uint16` for a word, and for a numeral `int32` or `bcd32`, as `SystemAreas::coding`
  /// says. In words, the low half of 32 bits comes first.
  std::optional<TagType> type{};
  int decimals = 0;  ///< With 1, the value 23.7 travels as 237.
  TagRole role = TagRole::display;
  std::optional<double> min{};
  std::optional<double> max{};
  /// The bytes of a text: for a string 1 to 40, by default 40. Text in words needs it: 1 to 100.
  std::optional<int> length{};
  std::string unit{};    ///< For people only.
  std::string origin{};  ///< What errors call its place, such as "tank.csv, line 3".

  bool operator==(const Tag&) const = default;
};

/// Reads a CSV file whose columns are named like the fields of `Tag`, however a spreadsheet saved
/// it. Throws `Error`, which names the lines at fault.
std::vector<Tag> read_tags(const std::filesystem::path& file);
std::vector<Tag> read_tags(const std::filesystem::path& file, std::error_code& error);

/// The same for the bytes of such a file. Errors call it `name`.
std::vector<Tag> parse_tags(std::string_view bytes, std::string_view name = "tags");
std::vector<Tag> parse_tags(std::string_view bytes, std::string_view name, std::error_code& error);

/// The name of the value, as in a tag file: "uint16", "button".
std::string_view to_string(TagType type) noexcept;
std::string_view to_string(TagRole role) noexcept;

}  // namespace ptlink
