#include <fmt/format.h>

#include <ptlink/sim/terminal.hpp>

#include "base/ascii.hpp"
#include "memory_link/codec/checks.hpp"
#include "memory_link/codec/model_traits.hpp"
#include "memory_link/sim/terminal_impl.hpp"

namespace ptlink::sim {
namespace {

/// Pads `bytes` to a whole entry. Throws `Error` if no frame could carry them.
std::string whole_entry(std::string_view bytes, StringCoding coding) {
  if (bytes.size() > max_string_length) {
    throw Error{Errc::text_too_long, fmt::format("the text has {} bytes, but an entry holds {}",
                                                 bytes.size(), max_string_length)};
  }
  std::string entry{bytes};
  entry.resize(max_string_length, ' ');
  wire::encode_message(wire::Text{.bytes = entry}, {.strings = coding});
  return entry;
}

}  // namespace

Terminal::Terminal(const TerminalOptions& options)
    : impl_{std::make_unique<Impl>(*this, options)} {}

Terminal::~Terminal() = default;

bool Terminal::touch(int word, int bit) {
  if (impl_->running()) {
    impl_->display->set_switch(word, bit, true);
  }
  return impl_->running();
}

bool Terminal::release(int word, int bit) {
  if (impl_->running()) {
    impl_->display->set_switch(word, bit, false);
  }
  return impl_->running();
}

bool Terminal::touch_bit(int entry) {
  if (impl_->running()) {
    impl_->display->set_bit_switch(entry, true, true);
  }
  return impl_->running();
}

bool Terminal::release_bit(int entry) {
  return change_bit(entry, false);
}

bool Terminal::change_bit(int entry, bool on) {
  if (impl_->running()) {
    impl_->display->set_bit_switch(entry, on, false);
  }
  return impl_->running();
}

bool Terminal::enter_numeral(int entry, Numeral value) {
  if (TerminalClock::owns(entry)) {
    throw Error{Errc::out_of_range, fmt::format("numeral {} belongs to the clock", entry)};
  }
  if (!impl_->running() || locked(Lock::input)) {
    return false;
  }
  set_numeral(entry, value);
  impl_->display->note_entry(entry);
  impl_->notify(NumeralEvent{.entry = entry, .value = value});
  return true;
}

bool Terminal::enter_string(int entry, std::string_view text) {
  require_function(impl_->tables.size(Area::string) > 0, impl_->options.model, "string table");
  require_within("a string that can be entered", entry, 0,
                 impl_->tables.writable_size(Area::string) - 1);
  // A frame holds at least one byte.
  const std::string bytes = text.empty() ? " " : encode_text(text, impl_->options.charset);
  const std::string stored = whole_entry(bytes, StringCoding::raw);
  if (!impl_->running() || locked(Lock::input)) {
    return false;
  }
  impl_->tables.set_string(entry, stored);
  impl_->display->note_entry(entry);
  impl_->notify(StringEvent{.entry = entry, .bytes = bytes});
  return true;
}

bool Terminal::change_words(int first, const std::vector<std::uint16_t>& values) {
  const int count = static_cast<int>(values.size());
  require_within("the number of words", count, 1, wire::max_frame_count(Area::word));
  require_within("the first word", first, 0, impl_->tables.size(Area::word) - count);
  if (!impl_->running()) {
    return false;
  }
  int address = first;
  for (const std::uint16_t value : values) {
    impl_->tables.set(Area::word, address++, value);
  }
  impl_->notify(MemoryEvent{.first = first, .values = values});
  impl_->follow_memory();
  return true;
}

bool Terminal::change_screen(int screen) {
  if (!impl_->running() || locked(Lock::screen_switching)) {
    return false;
  }
  impl_->display->change_screen(screen);
  impl_->redraw_if_changed();
  return true;
}

bool Terminal::open_window(Window window, int screen, WindowPosition position) {
  require_within("screen", screen, 1, max_screen);
  if (!impl_->running() || locked(Lock::windows)) {
    return false;
  }
  impl_->display->change_window(window, {.screen = screen, .position = position});
  return true;
}

bool Terminal::move_window(Window window, WindowPosition position) {
  const int shown = impl_->display->window(window).screen;
  if (!impl_->running() || shown == 0) {
    return false;
  }
  impl_->display->change_window(window, {.screen = shown, .position = position});
  return true;
}

bool Terminal::close_window(Window window) {
  const WindowState state = impl_->display->window(window);
  if (!impl_->running() || state.screen == 0) {
    return false;
  }
  impl_->display->change_window(window, {.screen = 0, .position = state.position});
  return true;
}

void Terminal::leave_run() {
  impl_->set_mode(Mode::menu);
}

void Terminal::enter_run() {
  impl_->set_mode(Mode::run);
}

void Terminal::set_battery_low(bool low) {
  impl_->display->set_battery_low(low);
}

void Terminal::raise_alarm(int entry) {
  require_within("bit", entry, 0, impl_->tables.size(Area::bit) - 1);
  impl_->display->record(History::alarm, entry);
}

void Terminal::set_response(bool on) {
  impl_->options.response = on;
}

std::uint16_t Terminal::word(int address) const {
  return impl_->tables.word(address);
}

Numeral Terminal::numeral(int entry) const {
  return Numeral{impl_->get(Area::numeral, entry)};
}

std::string Terminal::string(int entry) const {
  return decode_text(trim_padding(impl_->tables.string(entry)), impl_->options.charset);
}

std::string Terminal::raw_string(int entry) const {
  return std::string{impl_->string(entry)};
}

bool Terminal::bit(int entry) const {
  return impl_->tables.get(Area::bit, entry) != 0;
}

void Terminal::set_word(int address, std::uint16_t value) {
  impl_->tables.set(Area::word, address, value);
  impl_->follow_memory();
}

void Terminal::set_numeral(int entry, Numeral value) {
  impl_->set(Area::numeral, entry, value.raw);
}

void Terminal::set_string(int entry, std::string_view text) {
  set_raw_string(entry, encode_text(text, impl_->options.charset));
}

void Terminal::set_raw_string(int entry, std::string_view bytes) {
  const TerminalOptions& options = impl_->options;
  const StringCoding coding = options.quirks.holds_delimiters ? StringCoding::hex : options.strings;
  impl_->tables.set_string(entry, whole_entry(bytes, coding));
}

void Terminal::set_bit(int entry, bool value) {
  impl_->tables.set(Area::bit, entry, value ? 1 : 0);
}

Mode Terminal::mode() const {
  return impl_->mode();
}

bool Terminal::restarting() const {
  return impl_->restarting();
}

int Terminal::screen() const {
  return impl_->display->screen();
}

bool Terminal::blanked() const {
  return impl_->display->blanked();
}

Backlight Terminal::backlight() const {
  return impl_->display->backlight();
}

Buzzer Terminal::buzzer() const {
  return impl_->display->buzzer();
}

bool Terminal::locked(Lock lock) const {
  return impl_->display->locked(lock);
}

std::vector<int> Terminal::history(History history) const {
  return impl_->display->history(history);
}

WindowState Terminal::window(Window window) const {
  return impl_->display->window(window);
}

PanelStatus Terminal::status() const {
  return impl_->display->status();
}

DateTime Terminal::clock() const {
  return impl_->clock.time();
}

void Terminal::receive(std::string_view bytes, Time now) {
  impl_->receive(bytes, now);
}

void Terminal::advance(Time now) {
  impl_->advance(now);
}

std::optional<Time> Terminal::deadline() const {
  return impl_->deadline();
}

void Terminal::power_cycle(Time now) {
  take_output();
  impl_->power_cycle(now);
}

bool Terminal::ends_frame(std::string_view bytes) const {
  return bytes.ends_with(ascii::cr);
}

void Terminal::line_error() {
  const bool reports_gaps = traits_of(impl_->options.model).half_frame == HalfFrame::refuses;
  if (impl_->running()) {
    impl_->refuse(reports_gaps ? TerminalError::byte_gap : TerminalError::line_error);
  }
}

void Terminal::notify() {
  if (impl_->running()) {
    impl_->notify_any();
  }
}

}  // namespace ptlink::sim
