#pragma once

// The terminal's system areas, and the values that they hold. All are plain values.

#include <chrono>
#include <optional>

#include <ptlink/link/printing.hpp>
#include <ptlink/protocol/numeral.hpp>

namespace ptlink {

/// What the screen data chose, and no command reports. May gain fields at the end.
struct SystemAreas {
  /// The sizes of the areas in words.
  static constexpr int control_size = 5;
  static constexpr int notify_size = 2;
  static constexpr int compatible_notify_size = 3;
  static constexpr int window_size = 9;
  static constexpr int system_words_size = 41;
  static constexpr int system_bits_size = 64;  ///< In bits.

  std::optional<int> control{};  ///< The first word of the PT status control area.
  std::optional<int> notify{};   ///< The first word of the PT status notify area.
  std::optional<int> window{};   ///< The first word of the window control area.

  /// The project's numeral storage type, which codes screen numbers and window positions. An
  /// NT620's screen numbers are BCD whatever this says.
  NumeralCoding coding = NumeralCoding::binary;

  /// The project runs in NT20S or NT30/620 compatible mode, where the notify area has three words:
  /// screen, table number, status. An NT620 has that layout whatever this says.
  bool compatible = false;

  /// How the clock's entries are coded, if not as `coding`, or on an NS if not in BCD. The manuals
  /// do not say.
  std::optional<NumeralCoding> clock_coding{};

  /// How numbers in a `SystemEvent` are coded, if not as `coding`. The manuals show only binary.
  std::optional<NumeralCoding> event_coding{};

  // An NS has these in place of the three areas.

  std::optional<int> system_bits{};   ///< The bit that `$SB0` is allocated to.
  std::optional<int> system_words{};  ///< The word that `$SW0` is allocated to.

  bool operator==(const SystemAreas&) const = default;
};

/// The highest number of a screen; the lowest is 1, or on an NS 0.
inline constexpr int max_screen = 3999;

/// The terminal's buzzer patterns.
enum class Buzzer { off, continuous, short_beeps, long_beeps };

/// How the backlight shines while the screen is shown.
enum class Backlight { steady, flashing };

/// What the host can keep the operator from doing.
enum class Lock {
  input,             ///< Entering numerals and strings.
  windows,           ///< Opening windows.
  screen_switching,  ///< Changing the screen at the terminal.
};

/// The records that the terminal keeps.
enum class History { display, alarm };

/// The three windows that can be open at once, in the order of the window control area. On an NS
/// they are the pop-ups 1 to 3.
enum class Window { global, local1, local2 };

/// Where a window's bottom-left corner is, in dots from the top left of the screen. An NS has no
/// grid, and no manual says which corner it means.
struct WindowPosition {
  int x = 0;  ///< A multiple of 20.
  int y = 0;  ///< One less than a multiple of 20.

  bool operator==(const WindowPosition&) const = default;
};

/// What the window control area says of one window.
struct WindowState {
  int screen = 0;  ///< 0 if the window is closed.
  WindowPosition position{};

  bool operator==(const WindowState&) const = default;
};

/// The status bits of the notify area. One that a model lacks is false. May gain fields at the end.
struct PanelStatus {
  bool running = false;  ///< In RUN mode.
  bool battery_low = false;
  bool printing = false;
  bool backlight_off = false;
  bool global_window_open = false;
  bool local1_window_open = false;
  bool local2_window_open = false;

  bool operator==(const PanelStatus&) const = default;
};

/// A reading of the terminal's clock, which knows no time zone.
struct DateTime {
  /// The terminal keeps two digits of the year. They stand for the hundred years from this one.
  static constexpr int first_year = 1970;

  int year = first_year;
  int month = 1;   ///< 1 to 12.
  int day = 1;     ///< 1 to 31.
  int hour = 0;    ///< 0 to 23.
  int minute = 0;  ///< 0 to 59.
  int second = 0;  ///< 0 to 59.

  /// What this computer's clock shows at `time`, in its time zone.
  static DateTime from(std::chrono::system_clock::time_point time);
  /// For a time that is already local.
  static DateTime from(std::chrono::local_seconds time);

  /// For arithmetic, such as how far two clocks are apart.
  [[nodiscard]] std::chrono::local_seconds local_time() const;

  bool operator==(const DateTime&) const = default;
};

namespace detail {

std::string text_of(Printing printing, const PanelStatus& status);
std::string text_of(Printing printing, const DateTime& time);

}  // namespace detail
}  // namespace ptlink
