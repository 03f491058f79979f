#include "cli/nt/event_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/nt/cells.hpp"
#include "cli/nt/panel_terms.hpp"

namespace ptlink::cli {
namespace {

EventReport start_report(const std::string& kind, std::string text) {
  return {Json::object({{"event", kind}}), kind, std::move(text)};
}

// Reports an event as the terminal sent it.
struct PlainReporter {
  NumeralFormat numerals;

  EventReport operator()(const TouchEvent& event) const {
    EventReport report =
        start_report("touch", fmt::format("word {} = 0x{:04X}", event.word, event.value));
    report.object.add("word", event.word).add("value", event.value).add("changed", event.changed);
    return report;
  }

  EventReport operator()(const NumeralEvent& event) const {
    const std::optional<std::int64_t> number = numeral_number(event.value, numerals);
    const std::string shown = number ? std::to_string(*number)
                                     : fmt::format("0x{:08X}, which is not BCD", event.value.raw);
    EventReport report = start_report("numeral", fmt::format("entry {} = {}", event.entry, shown));
    report.object.add("entry", event.entry).add("value", number ? Json{*number} : Json{});
    if (!number) {
      report.object.add("raw", event.value.raw);
    }
    return report;
  }

  EventReport operator()(const StringEvent& event) const {
    EventReport report =
        start_report("string", fmt::format("entry {} = \"{}\"", event.entry, event.text));
    report.object.add("entry", event.entry).add("text", event.text);
    return report;
  }

  EventReport operator()(const SystemEvent& event) const {
    return words("system", event.first, event.values);
  }

  EventReport operator()(const MemoryEvent& event) const {
    return words("memory", event.first, event.values);
  }

  EventReport operator()(const EventsLost& /*event*/) const {
    return start_report("lost", "notifications may be missing here");
  }

  EventReport operator()(const LinkEvent& event) const {
    EventReport report =
        start_report("link", event.up ? "up" : "down: the port is gone, or the terminal is silent");
    report.object.add("up", event.up);
    return report;
  }

  static EventReport words(const std::string& kind, int first,
                           const std::vector<std::uint16_t>& values) {
    const std::string range = describe_range(Area::word, first, static_cast<int>(values.size()));
    EventReport report =
        start_report(kind, fmt::format("{} = 0x{:04X}", range, fmt::join(values, " 0x")));
    report.object.add("first", first).add("values", values);
    return report;
  }
};

// Adds what the panel makes of the event. Each call returns the words for people.
struct MeaningReporter {
  Json& object;
  std::vector<Json> windows{};

  std::string operator()(const ScreenChanged& change) {
    object.add("screen", change.screen);
    return fmt::format("screen {} is shown", change.screen);
  }

  std::string operator()(const StatusChanged& change) {
    object.add("status", to_json(change.status));
    return describe(change.status);
  }

  std::string operator()(const WindowChanged& change) {
    windows.push_back(to_json(change.window, change.state));
    return describe(change.window, change.state);
  }

  std::string operator()(const SwitchChanged& change) const {
    return fmt::format("bit {} {}", change.bit, change.on ? "on" : "off");
  }

  std::string operator()(const InvalidNumber& invalid) const {
    return fmt::format("word {} is not BCD; check --event-coding", invalid.word);
  }
};

}  // namespace

EventReport report_event(const Event& event, const Panel& panel, NumeralFormat numerals) {
  EventReport report = std::visit(PlainReporter{numerals}, event);
  MeaningReporter meanings{report.object};
  const char* separator = ": ";
  for (const PanelEvent& meaning : panel.interpret(event)) {
    report.text += std::exchange(separator, ", ") + std::visit(meanings, meaning);
  }
  if (!meanings.windows.empty()) {
    report.object.add("windows", meanings.windows);
  }
  return report;
}

}  // namespace ptlink::cli
