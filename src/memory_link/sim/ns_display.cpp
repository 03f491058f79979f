#include "memory_link/sim/ns_display.hpp"

#include <utility>

#include <ptlink/protocol/error.hpp>

namespace ptlink::sim {
namespace {

namespace system_bit {
constexpr int running = 1;
constexpr int battery_low = 4;
constexpr int continuous_buzzer = 12;
constexpr int short_buzzer = 13;
constexpr int long_buzzer = 14;
}  // namespace system_bit

namespace system_word {
constexpr int screen = 0;
constexpr int first_pop_up = 1;
constexpr int per_pop_up = 3;
constexpr int first_of_clock = 14;
}  // namespace system_word

int pop_up_word(Window window) {
  return system_word::first_pop_up + static_cast<int>(window) * system_word::per_pop_up;
}

}  // namespace

NsDisplay::NsDisplay(const TerminalOptions& options, Tables& tables, Notify notify)
    : areas_{options.areas}, tables_{tables}, notify_{std::move(notify)} {
  if (areas_.control || areas_.notify || areas_.window) {
    throw Error{Errc::not_supported,
                "the NS has no control, notify or window area; give its system bits and words"};
  }
  require_within("the system bits", areas_.system_bits.value_or(0), 0,
                 tables_.size(Area::bit) - SystemAreas::system_bits_size);
  require_within("the system words", areas_.system_words.value_or(0), 0,
                 tables_.size(Area::word) - SystemAreas::system_words_size);
  restart(true);
  follow_clock(options.clock);
}

void NsDisplay::follow_memory() {
  const int wanted = areas_.system_words ? system_number(system_word::screen) : screen_;
  if (wanted >= 0 && wanted <= max_screen && wanted != screen_) {
    show(wanted);
  }
}

void NsDisplay::restart(bool /*wiped*/) {
  held_bits_.clear();
  held_in_words_.clear();
  status_.running = true;
  show(1);
  if (areas_.system_bits) {
    tables_.set(Area::bit, *areas_.system_bits + system_bit::running, 1);
    tables_.set(Area::bit, *areas_.system_bits + system_bit::battery_low,
                status_.battery_low ? 1 : 0);
  }
}

void NsDisplay::follow_clock(const DateTime& time) {
  if (!areas_.system_words) {
    return;
  }
  constexpr int pair_span = 100;
  const std::chrono::weekday weekday{std::chrono::floor<std::chrono::days>(time.local_time())};
  int address = *areas_.system_words + system_word::first_of_clock;
  for (const int digits :
       {time.minute * pair_span + time.second, time.day * pair_span + time.hour,
        time.year % pair_span * pair_span + time.month, static_cast<int>(weekday.c_encoding())}) {
    tables_.set(Area::word, address++, coded_word(digits, NumeralCoding::bcd));
  }
}

void NsDisplay::set_switch(int word, int bit, bool pressed) {
  const std::uint16_t after = with_bit(tables_.word(word), bit, pressed);
  held_in_words_[word] = with_bit(held_in_words_[word], bit, pressed);
  if (after != tables_.word(word)) {
    change_words(word, {after});
  }
}

void NsDisplay::set_bit_switch(int entry, bool on, bool momentary) {
  change_bit(entry, on);
  if (on && momentary) {
    held_bits_.insert(entry);
  } else {
    held_bits_.erase(entry);
  }
}

void NsDisplay::change_screen(int screen) {
  const int first = required_area(areas_.system_words, "$SW");
  require_within("screen", screen, 0, max_screen);
  show(screen);
  change_words(first + system_word::screen, {coded_word(screen, areas_.coding)});
}

void NsDisplay::change_window(Window window, const WindowState& state) {
  change_words(
      required_area(areas_.system_words, "$SW") + pop_up_word(window),
      {coded_word(state.screen, areas_.coding), coded_word(state.position.x, areas_.coding),
       coded_word(state.position.y, areas_.coding)});
}

void NsDisplay::set_running(bool running) {
  status_.running = running;
  change_system_bit(system_bit::running, running);
}

void NsDisplay::set_battery_low(bool low) {
  status_.battery_low = low;
  change_system_bit(system_bit::battery_low, low);
}

Buzzer NsDisplay::buzzer() const {
  const auto is_on = [this](int number) {
    return areas_.system_bits && tables_.get(Area::bit, *areas_.system_bits + number) != 0;
  };
  if (is_on(system_bit::continuous_buzzer)) {
    return Buzzer::continuous;
  }
  if (is_on(system_bit::short_buzzer)) {
    return Buzzer::short_beeps;
  }
  return is_on(system_bit::long_buzzer) ? Buzzer::long_beeps : Buzzer::off;
}

WindowState NsDisplay::window(Window window) const {
  if (!areas_.system_words) {
    return {};
  }
  const int first = pop_up_word(window);
  return {.screen = std::max(system_number(first), 0),
          .position = {.x = system_number(first + 1), .y = system_number(first + 2)}};
}

void NsDisplay::show(int screen) {
  for (const int entry : std::exchange(held_bits_, {})) {
    change_bit(entry, false);
  }
  for (const auto& [word, bits] : std::exchange(held_in_words_, {})) {
    if ((tables_.word(word) & bits) != 0) {
      change_words(word, {static_cast<std::uint16_t>(tables_.word(word) & ~bits)});
    }
  }
  screen_ = screen;
  if (areas_.system_words) {
    tables_.set(Area::word, *areas_.system_words + system_word::screen,
                coded_word(screen, areas_.coding));
  }
}

void NsDisplay::change_bit(int entry, bool on) {
  if ((tables_.get(Area::bit, entry) != 0) != on) {
    tables_.set(Area::bit, entry, on ? 1 : 0);
    notify_(BitEvent{.entry = entry, .value = on});
  }
}

void NsDisplay::change_words(int first, const std::vector<std::uint16_t>& values) {
  int address = first;
  for (const std::uint16_t value : values) {
    tables_.set(Area::word, address++, value);
  }
  notify_(MemoryEvent{.first = first, .values = values});
}

void NsDisplay::change_system_bit(int number, bool on) {
  if (areas_.system_bits) {
    change_bit(*areas_.system_bits + number, on);
  }
}

// Bad BCD gives -1.
int NsDisplay::system_number(int word) const {
  return number_in(tables_.word(*areas_.system_words + word), areas_.coding).value_or(-1);
}

}  // namespace ptlink::sim
