#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <vector>

#include <ptlink/panel/areas.hpp>
#include <ptlink/protocol/messages.hpp>
#include <ptlink/sim/terminal.hpp>

#include "memory_link/codec/model_traits.hpp"
#include "memory_link/sim/tables.hpp"

namespace ptlink::sim {

/// What the operator sees and touches: screen, switches, windows and status, kept in step with the
/// system areas of PT memory. It has its own copy of the manuals' bit numbers, so that it can show
/// a mistake in the host's.
class Display {
 public:
  using Notify = std::function<void(const wire::Message&)>;

  /// `tables` must outlive it. Throws `Error` if the areas are invalid.
  Display(const TerminalOptions& options, Tables& tables, Notify notify);

  /// Acts on whatever has changed in the control and window areas.
  void follow_memory();
  /// Starts over without a notification, as after power-on. `wiped` says that memory is blank.
  void restart(bool wiped);

  void set_switch(int word, int bit, bool pressed);
  /// Lets go of every held switch, and reports each word with `SM`, as `MC` does.
  void drop_switches();
  void change_screen(int screen);
  void change_window(Window window, const WindowState& state);
  /// Notes in the notify area which table entry the operator changed.
  void note_entry(int entry);
  void set_running(bool running);
  void set_battery_low(bool low);
  void record(History history, int item);

  [[nodiscard]] int screen() const noexcept { return screen_; }
  [[nodiscard]] bool blanked() const;
  [[nodiscard]] Backlight backlight() const;
  [[nodiscard]] Buzzer buzzer() const;
  [[nodiscard]] bool locked(Lock lock) const;
  [[nodiscard]] std::vector<int> history(History history) const;
  [[nodiscard]] WindowState window(Window window) const;
  [[nodiscard]] PanelStatus status() const;
  [[nodiscard]] bool battery_low() const noexcept { return battery_low_; }

 private:
  static constexpr std::size_t window_count = 3;
  using WindowWords = std::array<std::uint16_t, 3>;  // Screen, X, Y.

  void follow_control_bits();
  void follow_window(Window window);
  void show(int screen);
  void write_screen();
  void release_switches(bool as_memory);
  void update_status();
  void report_notify_area();

  [[nodiscard]] bool has_old_layout() const;
  [[nodiscard]] int status_address() const;
  [[nodiscard]] std::uint16_t status_word() const;
  [[nodiscard]] int window_address(Window window) const;
  [[nodiscard]] WindowWords window_words(Window window) const;
  [[nodiscard]] bool fits(WindowPosition position) const;
  [[nodiscard]] std::optional<int> number_in(std::uint16_t word) const;
  [[nodiscard]] std::uint16_t event_word(int number) const;

  const ModelTraits& traits_;
  SystemAreas areas_;
  std::uint16_t first_control_word_;
  Tables& tables_;
  Notify notify_;
  int screen_ = 1;
  std::uint16_t control_ = 0;
  std::uint16_t followed_control_word_ = 0;
  std::uint16_t reported_status_ = 0;
  bool running_ = true;
  bool battery_low_ = false;
  std::array<WindowState, window_count> windows_{};
  std::array<WindowWords, window_count> followed_window_words_{};
  std::array<std::deque<int>, 2> histories_;
  std::map<int, std::uint16_t> held_;  // The bits of the held switches, by word.
};

}  // namespace ptlink::sim
