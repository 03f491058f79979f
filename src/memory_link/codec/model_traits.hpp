#pragma once

// All the ways in which the models differ. Code asks for a trait, and never names a model.

#include <optional>
#include <string_view>

#include <ptlink/panel/areas.hpp>
#include <ptlink/protocol/model.hpp>

namespace ptlink {

/// The most entries that each area can have.
struct AreaSizes {
  int words = 0;
  int numerals = 0;
  int strings = 0;
  int writable_strings = 0;
  int bits = 0;
};

/// How the terminal uses its system areas. The defaults are those of the NT21, NT31 and NT631.
struct SystemTraits {
  bool long_notify_area = false;    ///< Three words, even without compatible mode.
  bool bcd_screens = false;         ///< Whatever the coding of other numbers.
  bool whole_control_word = false;  ///< One changed bit makes it apply all of them.
  bool whole_notify_area = false;   ///< It reports all words of the area if one changes.
  bool fixed_width_words = false;   ///< `PM` has four digits a word, and no commas.
  bool windows = true;              ///< The window control area, and its status bits.
  bool backlight = true;            ///< Its control bit and its status bit.
  bool screen_lock = true;
  bool alarm_history_bit = true;
};

enum class ClockKind {
  own,           ///< It is read and set through numerals.
  none,          ///< It has no clock of its own.
  undocumented,  ///< No manual gives its numerals.
};

struct ModelTraits {
  Model model;
  std::string_view name;
  AreaSizes sizes;
  SystemTraits system{};
  ClockKind clock = ClockKind::own;
  bool printer = true;
  bool halts_on_half_frame = true;  ///< Otherwise it drops the frame, and carries on.
  std::optional<WindowPosition> last_window_position{};  ///< If a manual gives it.
};

const ModelTraits& traits_of(Model model) noexcept;

}  // namespace ptlink
