#pragma once

// What an NT20M or NT600M holds. These are plain values, and any thread may call the functions.

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace ptlink::transfer {

/// The terminals that speak Online Transfer. May gain values.
enum class Model { nt20m, nt600m };

/// The highest screen number: 250 or 1000. The lowest is 1.
int last_screen(Model model) noexcept;

/// Contents whose layout only the terminal and its screen editor know.
using Bytes = std::vector<std::uint8_t>;

/// The most bytes of one item: all that the length field of a screen can state.
inline constexpr std::size_t max_item_size = 0xFFFF;
/// The most bytes of all items together.
inline constexpr std::size_t max_total_size = std::size_t{4} << 20U;

/// The things that can be both read and written. May gain values.
enum class ItemKind {
  screen,
  marks,          ///< All marks, as one item.
  system_memory,  ///< Holds the number of the screen that is shown at power-on.
  memory_tables,  ///< All string and numeral tables, as one item.
};

/// One screen, or all data of another kind. May gain fields at the end.
struct Item {
  ItemKind kind = ItemKind::screen;
  int number = 0;  ///< 1 to `last_screen` for a screen; otherwise 0.
  Bytes bytes{};   ///< 1 to `max_item_size` bytes.

  bool operator==(const Item&) const = default;
};

/// Throws `Error`, naming the item, unless all are within their limits and none appears twice.
void check(const std::vector<Item>& items, Model model);

/// The two display histories.
enum class HistoryOrder { time, frequency };

/// One line of a display history. May gain fields at the end.
struct HistoryRecord {
  static constexpr std::size_t message_size = 24;

  int screen = 0;
  int count = 0;  ///< How often the screen was shown, 0 to 255.
  /// The terminal's `message_size` character codes, padding and all. `decode_text` and
  /// `trim_padding` make text of them.
  std::string message{};

  bool operator==(const HistoryRecord&) const = default;
};

/// "NT20M".
std::string_view to_string(Model model) noexcept;
/// "screen", "system memory", "memory tables" or "marks".
std::string_view to_string(ItemKind kind) noexcept;
/// What to call the item: "screen 12", "marks".
std::string to_string(const Item& item);

}  // namespace ptlink::transfer
