#include "cli/nt/panel_terms.hpp"

#include "base/strings.hpp"

namespace ptlink::cli {

const Choices<Window>& window_choices() {
  static const Choices<Window> choices{
      {"global", Window::global}, {"local1", Window::local1}, {"local2", Window::local2}};
  return choices;
}

WindowPosition parse_position(std::string_view text) {
  const std::vector<std::string_view> parts = split(text, ',');
  if (parts.size() != 2) {
    throw BadInput{"expected X,Y as in 160,99, not " + quote(text)};
  }
  return {.x = parse_word(trim(parts[0])), .y = parse_word(trim(parts[1]))};
}

std::vector<StatusFlag> common_status_flags(const PanelStatus& status) {
  return {{"running", "running", status.running},
          {"battery_low", "battery low", status.battery_low}};
}

std::vector<StatusFlag> status_flags(const PanelStatus& status) {
  std::vector<StatusFlag> flags = common_status_flags(status);
  flags.insert(flags.end(),
               {{"printing", "printing", status.printing},
                {"backlight_off", "backlight off", status.backlight_off},
                {"global_window_open", "global window open", status.global_window_open},
                {"local1_window_open", "local1 window open", status.local1_window_open},
                {"local2_window_open", "local2 window open", status.local2_window_open}});
  return flags;
}

Json to_json(const std::vector<StatusFlag>& flags) {
  Json object = Json::object({});
  for (const StatusFlag& flag : flags) {
    object.add(flag.key, flag.on);
  }
  return object;
}

Json to_json(Window window, const WindowState& state) {
  return Json::object({{"window", window_choices().name_of(window)},
                       {"screen", state.screen},
                       {"x", state.position.x},
                       {"y", state.position.y}});
}

}  // namespace ptlink::cli
