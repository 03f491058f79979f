#include <fmt/format.h>

#include <ptlink/panel/panel.hpp>
#include <ptlink/protocol/error.hpp>

#include "memory_link/codec/checks.hpp"
#include "memory_link/codec/model_traits.hpp"
#include "panel/layout.hpp"

namespace ptlink {
namespace {

using layout::change_bits;
using layout::mask_of;
using layout::require_area;

constexpr std::uint16_t screen_shown_bit = mask_of(15);
constexpr std::uint16_t clear_display_history_bit = mask_of(11);
constexpr std::uint16_t steady_backlight_bit = mask_of(8);
constexpr std::uint16_t lock_windows_bit = mask_of(6);
constexpr std::uint16_t lock_input_bit = mask_of(5);
constexpr std::uint16_t lock_screen_switching_bit = mask_of(4);
constexpr std::uint16_t clear_alarm_history_bit = mask_of(1);

constexpr int window_grid = 20;
// Where a model's limits are not documented, only what four digits hold is checked.
constexpr int largest_in_a_word = 9999;
constexpr WindowPosition last_position{.x = 9980, .y = largest_in_a_word};
// A window that is opened off the grid appears where it was designed to be.
constexpr WindowPosition off_grid_position{.x = 0, .y = 0};

bool has_system_memory(Model model) {
  return traits_of(model).system.allocated;
}

void require_nt_area(Model model, std::string_view function) {
  require_function(!has_system_memory(model), model, function);
}

void check_layout(const SystemAreas& areas, Model model) {
  if (areas.control || areas.notify || areas.window || areas.compatible) {
    require_nt_area(model, "control, notify or window area; give its system bits and words");
  }
  if (areas.system_bits || areas.system_words) {
    require_function(has_system_memory(model), model, "system bits or words");
  }
  const std::vector<layout::Extent> extents = layout::extents(areas, model);
  for (const layout::Extent& system : extents) {
    if (!in_range(model, system.area, Access::write, system.first, system.count)) {
      throw Error{Errc::out_of_range,
                  fmt::format("the {0} area, {1} {2}s from {3}, lies outside {2}s 0-{4}",
                              system.name, system.count, to_string(system.area), system.first,
                              writable_count(model, system.area) - 1)};
    }
  }
  for (const layout::Extent& area : extents) {
    for (const layout::Extent& other : extents) {
      if (&area != &other && area.holds(other.area, other.first)) {
        throw Error{Errc::invalid_argument,
                    fmt::format("the {} area starts inside the {} area, which takes words {}-{}",
                                other.name, area.name, area.first, area.first + area.count - 1)};
      }
    }
  }
}

void check_position(WindowPosition position, Model model) {
  const WindowPosition last = traits_of(model).last_window_position.value_or(last_position);
  if (has_system_memory(model)) {
    check_within("window x", position.x, 0, largest_in_a_word);
    check_within("window y", position.y, 0, largest_in_a_word);
    return;
  }
  check_within("window x", position.x, 0, last.x);
  check_within("window y", position.y, window_grid - 1, last.y);
  if (position.x % window_grid != 0 || (position.y + 1) % window_grid != 0) {
    throw Error{Errc::invalid_argument,
                fmt::format("window position {}, {} is off the grid: x and y + 1 must be "
                            "multiples of {}",
                            position.x, position.y, window_grid)};
  }
}

WriteWords change_control_bits(const Panel& panel, std::uint16_t mask, bool on) {
  require_nt_area(panel.model(), "control word");
  const int word = require_area(panel.areas().control, "control") + layout::control_bits_offset;
  return change_bits(word, mask, on);
}

int screen_word_of(const Panel& panel) {
  return require_area(layout::screen_word(panel.areas()),
                      has_system_memory(panel.model()) ? "$SW" : "control");
}

std::uint16_t lock_bit(Lock lock, Model model) {
  switch (lock) {
    case Lock::input:
      return lock_input_bit;
    case Lock::windows:
      return lock_windows_bit;
    case Lock::screen_switching:
      require_function(traits_of(model).system.screen_lock, model, "lock on screen switching");
      return lock_screen_switching_bit;
  }
  throw Error{Errc::invalid_argument, "no such lock"};
}

std::uint16_t history_bit(History history, Model model) {
  switch (history) {
    case History::display:
      return clear_display_history_bit;
    case History::alarm:
      require_function(traits_of(model).system.alarm_history_bit, model,
                       "control bit that clears the alarm history");
      return clear_alarm_history_bit;
  }
  throw Error{Errc::invalid_argument, "no such history"};
}

std::uint16_t lamp_bit(int word, int bit, Model model) {
  check_within("word", word, 0, writable_count(model, Area::word) - 1);
  check_within("bit", bit, 0, layout::bits_per_word - 1);
  return mask_of(bit);
}

void require_windows(Model model) {
  require_function(traits_of(model).system.windows, model, "window control area");
}

int first_word_of(Window window, const SystemAreas& areas, Model model) {
  require_windows(model);
  if (window < Window::global || window > Window::local2) {
    throw Error{Errc::invalid_argument, "no such window"};
  }
  const int first =
      require_area(layout::window_word(areas), has_system_memory(model) ? "$SW" : "window");
  return first + static_cast<int>(window) * layout::words_per_window;
}

std::uint16_t encode_screen(int screen, NumeralCoding coding, int least = 1) {
  check_within("screen", screen, least, max_screen);
  return layout::encode_number(screen, coding);
}

int number_in(std::uint16_t word, NumeralCoding coding) {
  const std::optional<int> number = layout::decode_number(word, coding);
  if (!number) {
    throw Error{Errc::invalid_value,
                fmt::format("0x{:04X} is not BCD; check the area's address and the coding", word)};
  }
  return *number;
}

}  // namespace

Panel::Panel(const SystemAreas& areas, Model model) : areas_{areas}, model_{model} {
  if (areas.window) {
    require_windows(model);
  }
  check_layout(areas, model);
}

bool Panel::applies_whole_control_word() const noexcept {
  return traits_of(model_).system.whole_control_word;
}

WriteWords Panel::show_screen(int screen) const {
  return {.first = screen_word_of(*this),
          .values = {encode_screen(screen, layout::screen_coding(areas_.coding, model_),
                                   traits_of(model_).system.first_screen)}};
}

WriteBatch Panel::set_buzzer(Buzzer buzzer) const {
  const std::uint16_t wanted = layout::buzzer_bit(buzzer);
  std::vector<bool> system_bits;
  std::uint16_t others = 0;
  for (const Buzzer pattern : layout::buzzer_patterns) {
    system_bits.push_back(pattern == buzzer);
    others |= pattern == buzzer ? std::uint16_t{0} : layout::buzzer_bit(pattern);
  }
  if (has_system_memory(model_)) {
    const int first = require_area(areas_.system_bits, "$SB") + layout::first_buzzer_system_bit;
    return {.writes = {WriteBits{.first = first, .values = system_bits}}};
  }
  WriteBatch batch{.writes = {change_control_bits(*this, others, false)}};
  if (buzzer != Buzzer::off) {
    batch.writes.emplace_back(change_control_bits(*this, wanted, true));
  }
  return batch;
}

WriteWords Panel::set_blank(bool blank) const {
  return change_control_bits(*this, screen_shown_bit, !blank);
}

WriteWords Panel::set_backlight(Backlight backlight) const {
  require_function(traits_of(model_).system.backlight, model_, "backlight mode");
  return change_control_bits(*this, steady_backlight_bit, backlight == Backlight::steady);
}

WriteWords Panel::set_lock(Lock lock, bool locked) const {
  return change_control_bits(*this, lock_bit(lock, model_), locked);
}

WriteBatch Panel::clear_history(History history) const {
  // The bit acts as it rises, and an earlier try may have failed with it still up.
  const std::uint16_t bit = history_bit(history, model_);
  const WriteWords lower = change_control_bits(*this, bit, false);
  return {.writes = {lower, change_control_bits(*this, bit, true), lower}};
}

Query<ReadWords, int> Panel::read_screen() const {
  const bool in_notify_area = layout::has_long_notify_area(areas_, model_);
  const int word = in_notify_area ? require_area(areas_.notify, "notify") : screen_word_of(*this);
  const NumeralCoding coding = in_notify_area ? NumeralCoding::bcd : areas_.coding;
  return {.command = {.first = word}, .interpret = [coding](const ReadWords::Result& words) {
            return number_in(words.at(0), coding);
          }};
}

Query<ReadBits, PanelStatus> Panel::read_status_bits() const {
  require_function(has_system_memory(model_), model_, "system bits; use read_status");
  return {.command = {.first = require_area(areas_.system_bits, "$SB"),
                      .count = layout::battery_system_bit + 1},
          .interpret = [](const ReadBits::Result& bits) {
            return PanelStatus{.running = bits.at(layout::running_system_bit),
                               .battery_low = bits.at(layout::battery_system_bit)};
          }};
}

Query<ReadWords, PanelStatus> Panel::read_status() const {
  require_nt_area(model_, "status word; use read_status_bits");
  const int word = require_area(layout::status_word(areas_, model_), "notify");
  return {.command = {.first = word},
          .interpret = [model = model_](const ReadWords::Result& words) {
            return layout::decode_status(words.at(0), model);
          }};
}

WriteWords Panel::open_window(Window window, int screen,
                              std::optional<WindowPosition> position) const {
  const int first = first_word_of(window, areas_, model_);
  if (position) {
    check_position(*position, model_);
  } else if (has_system_memory(model_)) {
    return {.first = first, .values = {encode_screen(screen, areas_.coding)}};
  }
  const WindowPosition corner = position.value_or(off_grid_position);
  return {.first = first,
          .values = {encode_screen(screen, areas_.coding),
                     layout::encode_number(corner.x, areas_.coding),
                     layout::encode_number(corner.y, areas_.coding)}};
}

WriteWords Panel::move_window(Window window, WindowPosition position) const {
  const int first = first_word_of(window, areas_, model_);
  check_position(position, model_);
  return {.first = first + 1,
          .values = {layout::encode_number(position.x, areas_.coding),
                     layout::encode_number(position.y, areas_.coding)}};
}

WriteWords Panel::close_window(Window window) const {
  return {.first = first_word_of(window, areas_, model_), .values = {0}};
}

Query<ReadWords, WindowState> Panel::read_window(Window window) const {
  const auto interpret = [coding = areas_.coding](const ReadWords::Result& words) {
    return WindowState{
        .screen = number_in(words.at(0), coding),
        .position = {.x = number_in(words.at(1), coding), .y = number_in(words.at(2), coding)}};
  };
  const int first = first_word_of(window, areas_, model_);
  return {.command = {.first = first, .count = layout::words_per_window}, .interpret = interpret};
}

WriteWords Panel::set_lamp(int word, int bit, bool on) const {
  return change_bits(word, lamp_bit(word, bit, model_), on);
}

WriteWords Panel::toggle_lamp(int word, int bit) const {
  return {.first = word, .values = {lamp_bit(word, bit, model_)}, .op = WordOp::bit_xor};
}

}  // namespace ptlink
