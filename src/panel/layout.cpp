#include "panel/layout.hpp"

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

#include "memory_link/codec/grammar.hpp"
#include "memory_link/codec/model_traits.hpp"

namespace ptlink::layout {
namespace {

constexpr std::uint16_t continuous_buzzer_bit = mask_of(13);
constexpr std::uint16_t short_buzzer_bit = mask_of(12);
constexpr std::uint16_t long_buzzer_bit = mask_of(9);
constexpr std::uint16_t battery_low_bit = mask_of(13);
constexpr std::uint16_t printing_bit = mask_of(7);
constexpr std::uint16_t backlight_off_bit = mask_of(6);
constexpr std::uint16_t global_window_bit = mask_of(5);
constexpr std::uint16_t local1_window_bit = mask_of(4);
constexpr std::uint16_t local2_window_bit = mask_of(3);

}  // namespace

std::vector<Extent> extents(const SystemAreas& areas, Model model) {
  const bool older = has_long_notify_area(areas, model);
  std::vector<Extent> given;
  if (areas.control) {
    // The reserved fifth word is documented only for the newer layout.
    given.push_back(
        {"control", *areas.control, older ? control_bits_offset + 1 : SystemAreas::control_size});
  }
  if (areas.notify) {
    given.push_back({"notify", *areas.notify,
                     older ? SystemAreas::compatible_notify_size : SystemAreas::notify_size});
  }
  if (areas.window) {
    given.push_back({"window", *areas.window, SystemAreas::window_size});
  }
  if (areas.system_bits) {
    given.push_back({"$SB", *areas.system_bits, SystemAreas::system_bits_size, Area::bit});
  }
  if (areas.system_words) {
    given.push_back({"$SW", *areas.system_words, SystemAreas::system_words_size});
  }
  return given;
}

std::optional<int> screen_word(const SystemAreas& areas) {
  return areas.system_words ? areas.system_words : areas.control;
}

std::optional<int> window_word(const SystemAreas& areas) {
  return areas.system_words ? *areas.system_words + first_window_system_word : areas.window;
}

int require_area(std::optional<int> address, std::string_view name) {
  if (!address) {
    throw Error{Errc::invalid_argument,
                fmt::format("the {} area is not known; give its first {}, which the screen "
                            "data sets",
                            name, name == "$SB" ? "bit" : "word")};
  }
  return *address;
}

std::uint16_t buzzer_bit(Buzzer buzzer) {
  switch (buzzer) {
    case Buzzer::off:
      return 0;
    case Buzzer::continuous:
      return continuous_buzzer_bit;
    case Buzzer::short_beeps:
      return short_buzzer_bit;
    case Buzzer::long_beeps:
      return long_buzzer_bit;
  }
  throw Error{Errc::invalid_argument, "no such buzzer"};
}

bool has_long_notify_area(const SystemAreas& areas, Model model) {
  return areas.compatible || traits_of(model).system.long_notify_area;
}

NumeralCoding screen_coding(NumeralCoding coding, Model model) {
  return traits_of(model).system.bcd_screens ? NumeralCoding::bcd : coding;
}

std::optional<int> status_word(const SystemAreas& areas, Model model) {
  if (!areas.notify) {
    return std::nullopt;
  }
  return *areas.notify + (has_long_notify_area(areas, model) ? 2 : 1);
}

PanelStatus decode_status(std::uint16_t word, Model model) {
  const auto is_set = [word](std::uint16_t bit) {
    return (word & bit) != 0;
  };
  const ModelTraits& traits = traits_of(model);
  return {.running = is_set(wire::grammar::running_bit),
          .battery_low = is_set(battery_low_bit),
          .printing = traits.printer && is_set(printing_bit),
          .backlight_off = traits.system.backlight && is_set(backlight_off_bit),
          .global_window_open = traits.system.windows && is_set(global_window_bit),
          .local1_window_open = traits.system.windows && is_set(local1_window_bit),
          .local2_window_open = traits.system.windows && is_set(local2_window_bit)};
}

std::uint16_t encode_number(int number, NumeralCoding coding) {
  return static_cast<std::uint16_t>(Numeral::from(number, coding).raw);
}

std::optional<int> decode_number(std::uint16_t word, NumeralCoding coding) {
  std::error_code error;
  const int number = Numeral{word}.value(coding, error);
  return error ? std::nullopt : std::optional{number};
}

WriteWords change_bits(int word, std::uint16_t mask, bool on) {
  if (on) {
    return {.first = word, .values = {mask}, .op = WordOp::bit_or};
  }
  return {.first = word, .values = {static_cast<std::uint16_t>(~mask)}, .op = WordOp::bit_and};
}

void refuse_reserved(Area area, int address, const std::vector<Extent>& system_areas,
                     std::string_view use) {
  if (area == Area::numeral && address >= first_clock_entry && address <= last_clock_entry) {
    throw Error{Errc::invalid_argument,
                fmt::format("numeral {} belongs to the clock, and cannot {}", address, use)};
  }
  for (const Extent& system : system_areas) {
    if (system.holds(area, address)) {
      throw Error{Errc::invalid_argument, fmt::format("{} {} belongs to the {} area, and cannot {}",
                                                      to_string(area), address, system.name, use)};
    }
  }
}

}  // namespace ptlink::layout
