// The tool prints the same words.

#include <array>
#include <utility>

#include <fmt/format.h>

#include <ptlink/panel/events.hpp>

namespace ptlink::detail {

std::string text_of(Printing /*printing*/, const PanelStatus& status) {
  const std::array flags{std::pair{status.battery_low, "battery low"},
                         std::pair{status.printing, "printing"},
                         std::pair{status.backlight_off, "backlight off"},
                         std::pair{status.global_window_open, "global window open"},
                         std::pair{status.local1_window_open, "local1 window open"},
                         std::pair{status.local2_window_open, "local2 window open"}};
  std::string text = status.running ? "running" : "not running";
  for (const auto& [on, label] : flags) {
    if (on) {
      text.append(", ").append(label);
    }
  }
  return text;
}

std::string text_of(Printing /*printing*/, const DateTime& time) {
  return fmt::format("{:02}-{:02}-{:02} {:02}:{:02}:{:02}", time.year, time.month, time.day,
                     time.hour, time.minute, time.second);
}

std::string text_of(Printing /*printing*/, const ScreenChanged& change) {
  return fmt::format("screen {} is shown", change.screen);
}

std::string text_of(Printing printing, const StatusChanged& change) {
  return text_of(printing, change.status);
}

std::string text_of(Printing /*printing*/, const WindowChanged& change) {
  const std::string name = change.window == Window::global
                               ? "global"
                               : fmt::format("local{}", static_cast<int>(change.window));
  const auto& [screen, position] = change.state;
  if (screen == 0) {
    return name + " window is closed";
  }
  return fmt::format("{} window shows screen {} at {},{}", name, screen, position.x, position.y);
}

std::string text_of(Printing /*printing*/, const SwitchChanged& change) {
  return fmt::format("word {} bit {} {}", change.word, change.bit, change.on ? "on" : "off");
}

std::string text_of(Printing /*printing*/, const InvalidNumber& invalid) {
  return fmt::format("word {} is not BCD", invalid.word);
}

}  // namespace ptlink::detail
