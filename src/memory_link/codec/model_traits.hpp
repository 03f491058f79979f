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

/// The dialect of memory link. The defaults are those of the NT series.
struct WireTraits {
  static constexpr int nt_first_fence = 8000;

  /// The two letters of every frame that it sends or takes.
  std::string_view codes = "RM RN RS RB FR PT WM WN WS WB FM CN CS CB MC RR ST SN SS PM SM ER";
  bool hex_numbers = false;  ///< Of addresses and `ER` codes.
  /// Bits go with no commas, the lowest in the top bit of the first digit. Otherwise they go in
  /// groups of 16, the lowest in bit 0.
  bool bit_string = false;
  bool bad_count_is_out_of_range = false;  ///< Otherwise it is a bad format.
  bool has_unlisted_frames = false;        ///< Later versions send some that we have no page for.
  bool fills_at_full_width = false;  ///< No page gives `FM`'s value; four digits suit any rule.

  /// Fences read words from here to the last. The other dialect refuses those addresses, so with
  /// the wrong model no fence is answered, and no write is ever sent.
  int first_fence = nt_first_fence;
  std::string_view other_dialect = "NS";

  [[nodiscard]] bool has(std::string_view code) const;
};

/// How the terminal uses its system areas. The defaults are those of the NT21, NT31 and NT631.
struct SystemTraits {
  bool allocated = false;  ///< It has `$SB` and `$SW` in place of the three areas.
  int first_screen = 1;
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
  system_words,  ///< It can only be read, in `$SW`.
};

/// What it does about a command that stops half way.
enum class HalfFrame { halts, ignores, refuses };

struct ModelTraits {
  Model model;
  std::string_view name;
  AreaSizes sizes;
  WireTraits wire{};
  SystemTraits system{};
  ClockKind clock = ClockKind::own;
  bool printer = true;
  HalfFrame half_frame = HalfFrame::halts;
  std::optional<WindowPosition> last_window_position{};  ///< If a manual gives it.
  bool has_notice_start = false;
  bool keeps_memory = true;  ///< Over a power cycle, while its battery lasts.
  char text_padding = ' ';   ///< Of text in words.
};

const ModelTraits& traits_of(Model model) noexcept;

/// The most items that `area` can hold on any model.
int largest_count(Area area) noexcept;

/// The most items that `area` can hold on any model with the same dialect.
int largest_count(Model model, Area area) noexcept;

}  // namespace ptlink
