#pragma once

#include <string_view>

namespace ptlink {

/// The terminals that speak memory link. `ns` stands for the NS5 to NS15. May gain values.
enum class Model { nt21, nt31, nt631, nt620, ns };

/// The terminal's four address spaces. Each starts at 0. An NS has only words, its `$W`, and bits,
/// its `$B`.
enum class Area {
  word,     ///< PT memory, 16 bits a word.
  numeral,  ///< The numeral table, 32 bits an entry.
  string,   ///< The string table, up to `max_string_length` bytes an entry.
  bit,      ///< The bit table.
};

/// An NS notifies changes only from these addresses up. Its project sets them, as "Start
/// Communication $B" and "$W". An NT has no such setting.
struct NoticeStart {
  static constexpr int usual = 16384;

  int bits = usual;
  int words = usual;

  bool operator==(const NoticeStart&) const = default;
};

/// The most bytes that a string entry holds.
inline constexpr int max_string_length = 40;

/// Numeral entries from here to `last_clock_reading` show the clock; writes leave them unchanged.
inline constexpr int first_clock_entry = 247;
inline constexpr int last_clock_reading = 253;
/// The entries after `last_clock_reading`, up to this one, set the clock and cannot be read back.
inline constexpr int last_clock_entry = 255;

/// The most items that `area` can hold on `model`. Screen data may choose a smaller table; the
/// terminal then refuses the rest with `TerminalError::out_of_range`.
int readable_count(Model model, Area area) noexcept;

/// How many of those the host may write or clear: all but the upper strings.
int writable_count(Model model, Area area) noexcept;

/// "NT31".
std::string_view to_string(Model model) noexcept;
/// "word", "numeral", "string" or "bit".
std::string_view to_string(Area area) noexcept;

}  // namespace ptlink
