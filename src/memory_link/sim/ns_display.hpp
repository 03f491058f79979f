#pragma once

#include <map>
#include <set>

#include <ptlink/sim/terminal.hpp>

#include "memory_link/sim/display.hpp"
#include "memory_link/sim/tables.hpp"

namespace ptlink::sim {

/// The display of an NS, whose system memory `$SB` and `$SW` is allocated to bits and words.
class NsDisplay final : public Display {
 public:
  /// `tables` must outlive it. Throws `Error` if the allocation is invalid.
  NsDisplay(const TerminalOptions& options, Tables& tables, Notify notify);

  void follow_memory() override;
  void restart(bool wiped) override;
  void follow_clock(const DateTime& time) override;

  void set_switch(int word, int bit, bool pressed) override;
  void set_bit_switch(int entry, bool on, bool momentary) override;
  void change_screen(int screen) override;
  void change_window(Window window, const WindowState& state) override;
  void set_running(bool running) override;
  void set_battery_low(bool low) override;

  [[nodiscard]] int screen() const override { return screen_; }
  [[nodiscard]] Buzzer buzzer() const override;
  [[nodiscard]] WindowState window(Window window) const override;
  [[nodiscard]] PanelStatus status() const override { return status_; }

 private:
  void show(int screen);
  void change_bit(int entry, bool on);
  void change_words(int first, const std::vector<std::uint16_t>& values);
  void change_system_bit(int number, bool on);
  [[nodiscard]] int system_number(int word) const;

  SystemAreas areas_;
  Tables& tables_;
  Notify notify_;
  int screen_ = 1;
  PanelStatus status_{};
  std::set<int> held_bits_;
  std::map<int, std::uint16_t> held_in_words_;
};

}  // namespace ptlink::sim
