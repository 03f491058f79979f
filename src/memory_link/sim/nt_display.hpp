#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <vector>

#include <ptlink/panel/areas.hpp>
#include <ptlink/protocol/messages.hpp>
#include <ptlink/sim/terminal.hpp>

#include "memory_link/codec/model_traits.hpp"
#include "memory_link/sim/display.hpp"
#include "memory_link/sim/tables.hpp"

namespace ptlink::sim {

/// The display of an NT, which follows the control, notify and window areas of PT memory.
class NtDisplay final : public Display {
 public:
  /// `tables` must outlive it. Throws `Error` if the areas are invalid.
  NtDisplay(const TerminalOptions& options, Tables& tables, Notify notify);

  void follow_memory() override;
  void restart(bool wiped) override;

  void set_switch(int word, int bit, bool pressed) override;
  void set_bit_switch(int entry, bool on, bool momentary) override;
  void drop_switches() override;
  void change_screen(int screen) override;
  void change_window(Window window, const WindowState& state) override;
  void note_entry(int entry) override;
  void set_running(bool running) override;
  void set_battery_low(bool low) override;
  void record(History history, int item) override;

  [[nodiscard]] int screen() const override { return screen_; }
  [[nodiscard]] bool blanked() const override;
  [[nodiscard]] Backlight backlight() const override;
  [[nodiscard]] Buzzer buzzer() const override;
  [[nodiscard]] bool locked(Lock lock) const override;
  [[nodiscard]] std::vector<int> history(History history) const override;
  [[nodiscard]] WindowState window(Window window) const override;
  [[nodiscard]] PanelStatus status() const override;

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
