#include <algorithm>
#include <array>

#include <ptlink/protocol/model.hpp>

#include "memory_link/codec/model_traits.hpp"

namespace ptlink {
namespace {

constexpr AreaSizes nt31_sizes{
    .words = 10000, .numerals = 2000, .strings = 2000, .writable_strings = 500, .bits = 1000};

// No source gives the NT620's bit table, so the terminal is left to judge it.
constexpr AreaSizes nt620_sizes{
    .words = 10000, .numerals = 1000, .strings = 1000, .writable_strings = 256, .bits = 1000};

// Every fence address has a letter, which an NT does not take.
constexpr WireTraits ns_wire{.codes = "RM RB WM WB FM FB SM SB ER",
                             .hex_numbers = true,
                             .bit_string = true,
                             .bad_count_is_out_of_range = true,
                             .has_unlisted_frames = true,
                             .fills_at_full_width = true,
                             .first_fence = 0x7A00,
                             .other_dialect = "NT"};

constexpr std::array<ModelTraits, 5> model_table{{
    {.model = Model::nt21,
     .name = "NT21",
     .sizes = nt31_sizes,
     .clock = ClockKind::none,
     .printer = false},
    {.model = Model::nt31,
     .name = "NT31",
     .sizes = nt31_sizes,
     .last_window_position = WindowPosition{.x = 300, .y = 239}},
    {.model = Model::nt631, .name = "NT631", .sizes = nt31_sizes},
    {.model = Model::nt620,
     .name = "NT620",
     .sizes = nt620_sizes,
     .system = {.long_notify_area = true,
                .bcd_screens = true,
                .whole_control_word = true,
                .whole_notify_area = true,
                .fixed_width_words = true,
                .windows = false,
                .backlight = false,
                .screen_lock = false,
                .alarm_history_bit = false},
     .clock = ClockKind::undocumented,
     .half_frame = HalfFrame::ignores},
    {.model = Model::ns,
     .name = "NS",
     .sizes = {.words = 32768, .bits = 32768},
     .wire = ns_wire,
     .system = {.allocated = true, .first_screen = 0, .backlight = false},
     .clock = ClockKind::system_words,
     .printer = false,
     .half_frame = HalfFrame::refuses,
     .has_notice_start = true,
     .keeps_memory = false,
     .text_padding = '\0'},
}};

// For a value that was cast into a `Model`.
constexpr ModelTraits unknown_model{.model = {}, .name = "unknown model", .sizes = nt31_sizes};

int size_in(const AreaSizes& sizes, Area area) {
  switch (area) {
    case Area::word:
      return sizes.words;
    case Area::numeral:
      return sizes.numerals;
    case Area::string:
      return sizes.strings;
    case Area::bit:
      return sizes.bits;
  }
  return 0;
}

}  // namespace

bool WireTraits::has(std::string_view code) const {
  return code.find(' ') == std::string_view::npos && codes.find(code) != std::string_view::npos;
}

const ModelTraits& traits_of(Model model) noexcept {
  for (const ModelTraits& traits : model_table) {
    if (traits.model == model) {
      return traits;
    }
  }
  return unknown_model;
}

int readable_count(Model model, Area area) noexcept {
  return size_in(traits_of(model).sizes, area);
}

int writable_count(Model model, Area area) noexcept {
  const AreaSizes& sizes = traits_of(model).sizes;
  return area == Area::string ? sizes.writable_strings : size_in(sizes, area);
}

int largest_count(Area area) noexcept {
  int largest = 0;
  for (const ModelTraits& traits : model_table) {
    largest = std::max(largest, size_in(traits.sizes, area));
  }
  return largest;
}

int largest_count(Model model, Area area) noexcept {
  int largest = 0;
  for (const ModelTraits& traits : model_table) {
    if (traits.wire.codes == traits_of(model).wire.codes) {
      largest = std::max(largest, size_in(traits.sizes, area));
    }
  }
  return largest;
}

std::string_view to_string(Model model) noexcept {
  return traits_of(model).name;
}

std::string_view to_string(Area area) noexcept {
  switch (area) {
    case Area::word:
      return "word";
    case Area::numeral:
      return "numeral";
    case Area::string:
      return "string";
    case Area::bit:
      return "bit";
  }
  return "unknown area";
}

}  // namespace ptlink
