#pragma once

// Which word of the system areas holds what, and how it is coded.

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include <ptlink/panel/areas.hpp>
#include <ptlink/protocol/commands.hpp>
#include <ptlink/protocol/model.hpp>

namespace ptlink::layout {

inline constexpr int bits_per_word = 16;
/// Where the control bits are in the control area.
inline constexpr int control_bits_offset = 3;
/// Each window has a screen, an x and a y.
inline constexpr int words_per_window = 3;

constexpr std::uint16_t mask_of(int bit) {
  return static_cast<std::uint16_t>(1U << static_cast<unsigned>(bit));
}

/// The numbers of an NS's `$SB` and `$SW`.
inline constexpr int running_system_bit = 1;
inline constexpr int battery_system_bit = 4;
inline constexpr int first_buzzer_system_bit = 12;
inline constexpr int first_window_system_word = 1;
inline constexpr int first_clock_system_word = 14;

/// The patterns in the order of an NS's bits, which is also their precedence.
inline constexpr std::array buzzer_patterns{Buzzer::continuous, Buzzer::short_beeps,
                                            Buzzer::long_beeps};

/// The pattern's bit among an NT's control bits; none for `Buzzer::off`. Throws `Error` for a value
/// that was cast into a `Buzzer`.
std::uint16_t buzzer_bit(Buzzer buzzer);

/// The words or bits that one system area takes.
struct Extent {
  std::string_view name;
  int first = 0;
  int count = 0;
  Area area = Area::word;

  [[nodiscard]] bool holds(Area in, int address) const {
    return in == area && address >= first && address - first < count;
  }
};

/// The areas that were given.
std::vector<Extent> extents(const SystemAreas& areas, Model model);

/// The word that selects the screen, and the first word of the windows, if they are known.
std::optional<int> screen_word(const SystemAreas& areas);
std::optional<int> window_word(const SystemAreas& areas);

/// Throws `Error` if the area `name` was not given.
int require_area(std::optional<int> address, std::string_view name);

/// Whether the notify area has three words, of which the first is the current screen in BCD.
bool has_long_notify_area(const SystemAreas& areas, Model model);

/// How the control area's first word codes the screen, given the coding of other numbers.
NumeralCoding screen_coding(NumeralCoding coding, Model model);

/// The address of the status bits, if the notify area was given.
std::optional<int> status_word(const SystemAreas& areas, Model model);

PanelStatus decode_status(std::uint16_t word, Model model);

/// A screen number or a coordinate, 0 to 9999.
std::uint16_t encode_number(int number, NumeralCoding coding);
/// Gives nothing for bad BCD.
std::optional<int> decode_number(std::uint16_t word, NumeralCoding coding);

/// By AND or OR, since overwriting the word would undo its other bits.
WriteWords change_bits(int word, std::uint16_t mask, bool on);

/// Throws "... cannot `use`" for the clock's entries and the system areas. Writing them again after
/// a restart would set the clock back, or undo the control bits.
void refuse_reserved(Area area, int address, const std::vector<Extent>& system_areas,
                     std::string_view use);

}  // namespace ptlink::layout
