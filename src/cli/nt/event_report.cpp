#include "cli/nt/event_report.hpp"

#include <utility>

#include <fmt/format.h>

#include "cli/nt/cells.hpp"
#include "cli/nt/panel_terms.hpp"

namespace ptlink::cli {
namespace {

// Adds an event's own fields to its JSON.
struct EventFields {
  Json& object;
  NumeralFormat numerals;

  void operator()(const TouchEvent& event) const {
    object.add("word", event.word).add("value", event.value).add("changed", event.changed);
  }

  void operator()(const NumeralEvent& event) const {
    const std::optional<std::int64_t> number = numeral_number(event.value, numerals);
    object.add("entry", event.entry).add("value", number ? Json{*number} : Json{});
    if (!number) {
      object.add("raw", event.value.raw);
    }
  }

  void operator()(const StringEvent& event) const {
    object.add("entry", event.entry).add("text", event.text);
  }

  void operator()(const SystemEvent& event) const {
    object.add("first", event.first).add("values", event.values);
  }

  void operator()(const MemoryEvent& event) const {
    object.add("first", event.first).add("values", event.values);
  }

  void operator()(const BitEvent& event) const {
    object.add("entry", event.entry).add("value", event.value);
  }

  void operator()(const EventsLost& /*event*/) const {}
  void operator()(const LinkEvent& event) const { object.add("up", event.up); }
};

// Unlike the library, the tool knows how the numeral is coded.
std::string numeral_text(const NumeralEvent& event, NumeralFormat numerals) {
  if (const std::optional<std::int64_t> number = numeral_number(event.value, numerals)) {
    return fmt::format("entry {} = {}", event.entry, *number);
  }
  return fmt::format("entry {} = 0x{:08X}, which is not BCD", event.entry, event.value.raw);
}

// Adds what the panel makes of an event.
void add_changes(EventReport& report, const std::vector<PanelEvent>& changes) {
  std::vector<Json> windows;
  const char* separator = ": ";
  for (const PanelEvent& change : changes) {
    report.text += std::exchange(separator, ", ") + to_string(change);
    if (const auto* screen = std::get_if<ScreenChanged>(&change)) {
      report.object.add("screen", screen->screen);
    } else if (const auto* status = std::get_if<StatusChanged>(&change)) {
      report.object.add("status", to_json(status_flags(status->status)));
    } else if (const auto* window = std::get_if<WindowChanged>(&change)) {
      windows.push_back(to_json(window->window, window->state));
    } else if (std::holds_alternative<InvalidNumber>(change)) {
      report.text += "; check --event-coding";
    }
  }
  if (!windows.empty()) {
    report.object.add("windows", windows);
  }
}

}  // namespace

EventReport report_event(const Event& event, const Panel& panel, NumeralFormat numerals) {
  constexpr std::string_view after_kind = ": ";
  const std::string line = to_string(event);
  const std::string kind = line.substr(0, line.find(after_kind));
  EventReport report{Json::object({{"event", kind}}), kind,
                     line.substr(kind.size() + after_kind.size())};
  std::visit(EventFields{report.object, numerals}, event);
  if (const auto* numeral = std::get_if<NumeralEvent>(&event)) {
    report.text = numeral_text(*numeral, numerals);
  } else if (!std::holds_alternative<TouchEvent>(event)) {  // Its text names the switches.
    add_changes(report, panel.interpret(event));
  }
  return report;
}

}  // namespace ptlink::cli
