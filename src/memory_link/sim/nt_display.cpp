#include "memory_link/sim/nt_display.hpp"

#include <utility>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

#include "memory_link/codec/checks.hpp"
#include "memory_link/codec/grammar.hpp"

namespace ptlink::sim {
namespace {

constexpr int control_bits_offset = 3;

namespace control_bit {
constexpr std::uint16_t shown = 0x8000;
constexpr std::uint16_t continuous_buzzer = 0x2000;
constexpr std::uint16_t short_buzzer = 0x1000;
constexpr std::uint16_t clear_display_history = 0x0800;
constexpr std::uint16_t long_buzzer = 0x0200;
constexpr std::uint16_t steady_backlight = 0x0100;
constexpr std::uint16_t lock_windows = 0x0040;
constexpr std::uint16_t lock_input = 0x0020;
constexpr std::uint16_t lock_screen = 0x0010;
constexpr std::uint16_t clear_alarm_history = 0x0002;
constexpr std::uint16_t at_start = shown | steady_backlight;
constexpr std::uint16_t of_nt620 = 0xFAE0;
}  // namespace control_bit

namespace status_bit {
constexpr std::uint16_t running = wire::grammar::running_bit;
constexpr std::uint16_t battery_low = 0x2000;
constexpr std::uint16_t backlight_off = 0x0040;
constexpr std::uint16_t global_window = 0x0020;
constexpr std::uint16_t local1_window = 0x0010;
constexpr std::uint16_t local2_window = 0x0008;
}  // namespace status_bit

constexpr std::array all_windows{Window::global, Window::local1, Window::local2};
constexpr int window_grid = 20;
// Where the manuals give no range: the size of the largest screen.
constexpr WindowPosition any_last_position{.x = 620, .y = 479};
// Screen data would choose one for each window.
constexpr WindowPosition designed_position{.x = 0, .y = 119};
constexpr std::size_t max_history = 1024;

template <typename Enum>
std::size_t slot_of(Enum value) {
  return static_cast<std::size_t>(value);
}

}  // namespace

NtDisplay::NtDisplay(const TerminalOptions& options, Tables& tables, Notify notify)
    : traits_{traits_of(options.model)},
      areas_{options.areas},
      first_control_word_{options.quirks.zeroed_control_word ? std::uint16_t{0}
                                                             : control_bit::at_start},
      tables_{tables},
      notify_{std::move(notify)} {
  if (traits_.system.bcd_screens) {
    areas_.coding = NumeralCoding::bcd;  // Its only numbers here are screens and table entries.
  }
  if (areas_.window && !traits_.system.windows) {
    throw Error{Errc::not_supported,
                fmt::format("the {} has no window control area", traits_.name)};
  }
  require_function(!areas_.system_bits && !areas_.system_words, traits_.model,
                   "system bits or words");
  std::vector<wire::Range> taken;
  const auto claim = [&](const std::optional<int>& first, int size, std::string_view name) {
    if (!first) {
      return;
    }
    require_within(name, *first, 0, tables_.size(Area::word) - size);
    for (const wire::Range& other : taken) {
      if (*first <= other.last && other.first < *first + size) {
        throw Error{Errc::invalid_argument, fmt::format("{} overlaps another system area", name)};
      }
    }
    taken.push_back({.first = *first, .last = *first + size - 1});
  };
  claim(areas_.control, SystemAreas::control_size, "the control area");
  claim(areas_.notify,
        has_old_layout() ? SystemAreas::compatible_notify_size : SystemAreas::notify_size,
        "the notify area");
  claim(areas_.window, SystemAreas::window_size, "the window area");
  restart(true);
}

void NtDisplay::restart(bool wiped) {
  running_ = true;
  for (const auto& [word, bits] : std::exchange(held_, {})) {
    tables_.set(Area::word, word, tables_.word(word) & ~std::uint32_t{bits});
  }
  if (wiped) {
    screen_ = 1;
    control_ = control_bit::at_start;
    followed_control_word_ = first_control_word_;
    windows_ = {};
    followed_window_words_ = {};
    histories_ = {};
    if (areas_.control) {
      tables_.set(Area::word, *areas_.control + control_bits_offset, first_control_word_);
    }
  }
  write_screen();
  reported_status_ = status_word();
  if (areas_.notify) {
    tables_.set(Area::word, status_address(), reported_status_);
  }
}

void NtDisplay::follow_memory() {
  if (areas_.control) {
    const int wanted = number_in(tables_.word(*areas_.control), areas_.coding).value_or(0);
    if (wanted >= 1 && wanted <= max_screen && wanted != screen_) {
      show(wanted);
    }
    follow_control_bits();
  }
  if (areas_.window) {
    for (const Window each : all_windows) {
      follow_window(each);
    }
  }
  update_status();
}

void NtDisplay::follow_control_bits() {
  const std::uint16_t word = tables_.word(*areas_.control + control_bits_offset);
  const int changed = word ^ std::exchange(followed_control_word_, word);
  auto bits = static_cast<std::uint16_t>((control_ & ~changed) | (word & changed));
  if (traits_.system.whole_control_word && changed != 0) {
    bits = (word & control_bit::of_nt620) | control_bit::steady_backlight;
  }
  const int raised = bits & ~std::exchange(control_, bits);
  if ((raised & control_bit::clear_display_history) != 0) {
    histories_.at(slot_of(History::display)).clear();
  }
  if ((raised & control_bit::clear_alarm_history) != 0) {
    histories_.at(slot_of(History::alarm)).clear();
  }
}

void NtDisplay::follow_window(Window window) {
  const WindowWords words = window_words(window);
  WindowWords& followed = followed_window_words_.at(slot_of(window));
  if (words == followed) {
    return;
  }
  WindowState& state = windows_.at(slot_of(window));
  const int screen = number_in(words[0], areas_.coding).value_or(0);
  const WindowPosition position{.x = number_in(words[1], areas_.coding).value_or(-1),
                                .y = number_in(words[2], areas_.coding).value_or(-1)};
  if (screen < 1 || screen > max_screen) {
    state.screen = 0;
    tables_.set(Area::word, window_address(window), 0);
  } else if (fits(position)) {
    state = {.screen = screen, .position = position};
  } else if (screen != state.screen) {
    state = {.screen = screen, .position = designed_position};
  }
  followed = window_words(window);
}

void NtDisplay::show(int screen) {
  release_switches(false);
  screen_ = screen;
  record(History::display, screen);
  write_screen();
}

void NtDisplay::write_screen() {
  if (areas_.control) {
    tables_.set(Area::word, *areas_.control, coded_word(screen_, areas_.coding));
  }
  if (areas_.notify && has_old_layout()) {
    tables_.set(Area::word, *areas_.notify, coded_word(screen_, NumeralCoding::bcd));
  }
}

void NtDisplay::set_switch(int word, int bit, bool pressed) {
  const std::uint16_t mask = with_bit(0, bit, true);
  const std::uint16_t before = tables_.word(word);
  const std::uint16_t after = with_bit(before, bit, pressed);
  held_[word] = with_bit(held_[word], bit, pressed);
  tables_.set(Area::word, word, after);
  if (after != before) {
    notify_(TouchEvent{.word = word, .value = after, .changed = mask});
  }
}

void NtDisplay::set_bit_switch(int /*entry*/, bool /*on*/, bool /*momentary*/) {
  require_function(false, traits_.model, "switches on its bit table; use a bit of a word");
}

void NtDisplay::drop_switches() {
  release_switches(true);
}

void NtDisplay::release_switches(bool as_memory) {
  for (const auto& [word, bits] : std::exchange(held_, {})) {
    const auto changed = static_cast<std::uint16_t>(tables_.word(word) & bits);
    const auto after = static_cast<std::uint16_t>(tables_.word(word) & ~bits);
    tables_.set(Area::word, word, after);
    if (changed != 0 && as_memory) {
      notify_(MemoryEvent{.first = word, .values = {after}});
    } else if (changed != 0) {
      notify_(TouchEvent{.word = word, .value = after, .changed = changed});
    }
  }
}

void NtDisplay::change_screen(int screen) {
  const int first = required_area(areas_.control, "control");
  require_within("screen", screen, 1, max_screen);
  show(screen);
  if (traits_.system.whole_notify_area) {
    report_notify_area();
  } else {
    notify_(SystemEvent{.first = first, .values = {event_word(screen)}});
  }
}

void NtDisplay::change_window(Window window, const WindowState& state) {
  int address = window_address(window);
  if (!fits(state.position)) {
    throw Error{Errc::out_of_range,
                fmt::format("a window cannot be at {}, {}: that is off the screen or its grid",
                            state.position.x, state.position.y)};
  }
  SystemEvent event{.first = address};
  for (const int number : {state.screen, state.position.x, state.position.y}) {
    tables_.set(Area::word, address++, coded_word(number, areas_.coding));
    event.values.push_back(event_word(number));
  }
  windows_.at(slot_of(window)) = state;
  followed_window_words_.at(slot_of(window)) = window_words(window);
  notify_(event);
  update_status();
}

void NtDisplay::note_entry(int entry) {
  if (areas_.notify) {
    const NumeralCoding coding = has_old_layout() ? NumeralCoding::bcd : areas_.coding;
    tables_.set(Area::word, status_address() - 1, coded_word(entry, coding));
  }
}

void NtDisplay::set_running(bool running) {
  running_ = running;
  if (!running) {
    windows_.at(slot_of(Window::global)).screen = 0;  // Its number stays in memory.
  }
  update_status();
}

void NtDisplay::set_battery_low(bool low) {
  battery_low_ = low;
  if (running_) {
    update_status();
  }
}

void NtDisplay::record(History history, int item) {
  std::deque<int>& items = histories_.at(slot_of(history));
  if (items.size() == max_history) {
    items.pop_front();
  }
  items.push_back(item);
}

void NtDisplay::update_status() {
  const std::uint16_t word = status_word();
  if (std::exchange(reported_status_, word) == word || !areas_.notify) {
    return;
  }
  tables_.set(Area::word, status_address(), word);
  if (traits_.system.whole_notify_area) {
    report_notify_area();
  } else {
    notify_(SystemEvent{.first = status_address(), .values = {word}});
  }
}

void NtDisplay::report_notify_area() {
  if (areas_.notify) {
    const int first = *areas_.notify;
    notify_(SystemEvent{
        .first = first,
        .values = {tables_.word(first), tables_.word(first + 1), tables_.word(first + 2)}});
  }
}

bool NtDisplay::blanked() const {
  return (control_ & control_bit::shown) == 0;
}

Backlight NtDisplay::backlight() const {
  return (control_ & control_bit::steady_backlight) != 0 ? Backlight::steady : Backlight::flashing;
}

Buzzer NtDisplay::buzzer() const {
  if ((control_ & control_bit::continuous_buzzer) != 0) {
    return Buzzer::continuous;
  }
  if ((control_ & control_bit::short_buzzer) != 0) {
    return Buzzer::short_beeps;
  }
  return (control_ & control_bit::long_buzzer) != 0 ? Buzzer::long_beeps : Buzzer::off;
}

bool NtDisplay::locked(Lock lock) const {
  constexpr std::array bits{control_bit::lock_input, control_bit::lock_windows,
                            control_bit::lock_screen};
  return (control_ & bits.at(slot_of(lock))) != 0;
}

std::vector<int> NtDisplay::history(History history) const {
  const std::deque<int>& items = histories_.at(slot_of(history));
  return {items.begin(), items.end()};
}

WindowState NtDisplay::window(Window window) const {
  return windows_.at(slot_of(window));
}

PanelStatus NtDisplay::status() const {
  return {.running = running_,
          .battery_low = battery_low_,
          .backlight_off = blanked() && traits_.system.backlight,
          .global_window_open = window(Window::global).screen != 0,
          .local1_window_open = window(Window::local1).screen != 0,
          .local2_window_open = window(Window::local2).screen != 0};
}

std::uint16_t NtDisplay::status_word() const {
  const auto bit_if = [](bool on, std::uint16_t bit) {
    return on ? bit : 0;
  };
  const PanelStatus now = status();
  return static_cast<std::uint16_t>(bit_if(now.running, status_bit::running) |
                                    bit_if(now.battery_low, status_bit::battery_low) |
                                    bit_if(now.backlight_off, status_bit::backlight_off) |
                                    bit_if(now.global_window_open, status_bit::global_window) |
                                    bit_if(now.local1_window_open, status_bit::local1_window) |
                                    bit_if(now.local2_window_open, status_bit::local2_window));
}

bool NtDisplay::has_old_layout() const {
  return areas_.compatible || traits_.system.long_notify_area;
}

int NtDisplay::status_address() const {
  return *areas_.notify + (has_old_layout() ? 2 : 1);
}

int NtDisplay::window_address(Window window) const {
  return required_area(areas_.window, "window") +
         static_cast<int>(slot_of(window) * std::tuple_size_v<WindowWords>);
}

NtDisplay::WindowWords NtDisplay::window_words(Window window) const {
  const int first = window_address(window);
  return {tables_.word(first), tables_.word(first + 1), tables_.word(first + 2)};
}

bool NtDisplay::fits(WindowPosition position) const {
  const WindowPosition last = traits_.last_window_position.value_or(any_last_position);
  return position.x >= 0 && position.x <= last.x && position.x % window_grid == 0 &&
         position.y <= last.y && position.y % window_grid == window_grid - 1;
}

std::uint16_t NtDisplay::event_word(int number) const {
  return coded_word(number, areas_.event_coding.value_or(areas_.coding));
}

}  // namespace ptlink::sim
