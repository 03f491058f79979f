#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include <ptlink/panel/areas.hpp>
#include <ptlink/protocol/messages.hpp>

namespace ptlink::sim {

/// What the operator sees and touches: screen, switches, windows and status, kept in step with the
/// terminal's system memory. Each kind has its own copy of the manuals' numbers, so that it can
/// show a mistake in the host's. The defaults are for a kind that lacks the function.
class Display {
 public:
  using Notify = std::function<void(const wire::Message&)>;

  virtual ~Display() = default;

  /// Acts on whatever the host has changed in system memory.
  virtual void follow_memory() = 0;
  /// Starts over without a notification, as after power-on. `wiped` says that memory is blank.
  virtual void restart(bool wiped) = 0;
  virtual void follow_clock(const DateTime& /*time*/) {}

  virtual void set_switch(int word, int bit, bool pressed) = 0;
  /// A switch on an entry of the bit area. A `momentary` one is let go when the screen changes.
  virtual void set_bit_switch(int entry, bool on, bool momentary) = 0;
  /// Lets go of every held switch, and reports each word with `SM`, as `MC` does.
  virtual void drop_switches() {}
  virtual void change_screen(int screen) = 0;
  virtual void change_window(Window window, const WindowState& state) = 0;
  /// Notes in the notify area which table entry the operator changed.
  virtual void note_entry(int /*entry*/) {}
  virtual void set_running(bool running) = 0;
  virtual void set_battery_low(bool low) = 0;
  virtual void record(History /*history*/, int /*item*/) {}

  [[nodiscard]] virtual int screen() const = 0;
  [[nodiscard]] virtual Buzzer buzzer() const = 0;
  [[nodiscard]] virtual WindowState window(Window window) const = 0;
  [[nodiscard]] virtual PanelStatus status() const = 0;
  [[nodiscard]] virtual bool blanked() const { return false; }
  [[nodiscard]] virtual Backlight backlight() const { return Backlight::steady; }
  [[nodiscard]] virtual bool locked(Lock /*lock*/) const { return false; }
  [[nodiscard]] virtual std::vector<int> history(History /*history*/) const { return {}; }
};

std::uint16_t coded_word(int number, NumeralCoding coding);
/// Nothing for bad BCD.
std::optional<int> number_in(std::uint16_t word, NumeralCoding coding);

/// `word` with `bit` on or off. Throws `Error` unless that is 0 to 15.
std::uint16_t with_bit(std::uint16_t word, int bit, bool on);

/// Throws `Error` if the address of the area `name` was not given.
int required_area(const std::optional<int>& first, std::string_view name);

}  // namespace ptlink::sim
