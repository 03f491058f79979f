// Panel's reading of events.

#include <span>

#include <ptlink/panel/panel.hpp>

#include "base/overloaded.hpp"
#include "panel/layout.hpp"

namespace ptlink {
namespace {

using PanelEvents = std::vector<PanelEvent>;

PanelEvents switch_changes(const TouchEvent& touch) {
  PanelEvents changes;
  for (int bit = 0; bit < layout::bits_per_word; ++bit) {
    const std::uint16_t mask = layout::mask_of(bit);
    if ((touch.changed & mask) != 0) {
      changes.emplace_back(
          SwitchChanged{.word = touch.word, .bit = bit, .on = (touch.value & mask) != 0});
    }
  }
  return changes;
}

PanelEvent screen_change(int word, std::uint16_t value, NumeralCoding coding) {
  if (const std::optional<int> screen = layout::decode_number(value, coding)) {
    return ScreenChanged{*screen};
  }
  return InvalidNumber{.word = word, .value = value};
}

PanelEvent window_change(Window window, int first, std::span<const std::uint16_t> values,
                         NumeralCoding coding) {
  WindowState state;
  int word = first;
  for (int* const field : {&state.screen, &state.position.x, &state.position.y}) {
    const std::uint16_t value = values[static_cast<std::size_t>(word - first)];
    const std::optional<int> number = layout::decode_number(value, coding);
    if (!number) {
      return InvalidNumber{.word = word, .value = value};
    }
    *field = *number;
    ++word;
  }
  return WindowChanged{.window = window, .state = state};
}

std::optional<Window> window_starting_at(int word, const SystemAreas& areas) {
  const std::optional<int> first = layout::window_word(areas);
  for (const Window window : {Window::global, Window::local1, Window::local2}) {
    if (first && word == *first + static_cast<int>(window) * layout::words_per_window) {
      return window;
    }
  }
  return std::nullopt;
}

// Goes word by word, since the NT620 reports its whole notify area at once.
PanelEvents area_changes(const Panel& panel, int first, std::span<const std::uint16_t> values,
                         NumeralCoding coding) {
  const SystemAreas& areas = panel.areas();
  PanelEvents changes;
  for (int word = first; !values.empty(); ++word, values = values.subspan(1)) {
    const std::optional<Window> window = window_starting_at(word, areas);
    if (word == layout::screen_word(areas)) {
      changes.push_back(
          screen_change(word, values.front(), layout::screen_coding(coding, panel.model())));
    } else if (word == areas.notify && layout::has_long_notify_area(areas, panel.model())) {
      changes.push_back(screen_change(word, values.front(), NumeralCoding::bcd));
    } else if (word == layout::status_word(areas, panel.model())) {
      changes.emplace_back(StatusChanged{layout::decode_status(values.front(), panel.model())});
    } else if (window && std::ssize(values) >= layout::words_per_window) {
      changes.push_back(window_change(*window, word, values, coding));
    }
  }
  return changes;
}

}  // namespace

std::vector<PanelEvent> Panel::interpret(const Event& event) const {
  const Overloaded changes_of{
      [](const TouchEvent& touch) { return switch_changes(touch); },
      [this](const SystemEvent& system) {
        const NumeralCoding coding = areas_.event_coding.value_or(areas_.coding);
        return area_changes(*this, system.first, system.values, coding);
      },
      [this](const MemoryEvent& memory) {
        return area_changes(*this, memory.first, memory.values, areas_.coding);
      },
      [](const auto& /*other*/) {
        return PanelEvents{};
      }};
  return std::visit(changes_of, event);
}

}  // namespace ptlink
