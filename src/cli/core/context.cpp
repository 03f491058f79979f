#include "cli/core/context.hpp"

#include <utility>

#include <fmt/format.h>

#include "base/strings.hpp"
#include "cli/core/failure.hpp"

namespace ptlink::cli {
namespace {

// The `decode` subcommand reads these lines back.
std::string trace_line(const TraceRecord& record, std::chrono::steady_clock::time_point start) {
  const double seconds = std::chrono::duration<double>{record.time - start}.count();
  char mark = '#';
  if (record.kind == TraceRecord::Kind::sent) {
    mark = '>';
  } else if (record.kind == TraceRecord::Kind::received) {
    mark = '<';
  } else if (record.kind == TraceRecord::Kind::damaged) {
    mark = '!';
  }
  return fmt::format("{:8.3f} {} {}", seconds, mark,
                     mark == '#' ? std::string{record.bytes} : escape_bytes(record.bytes));
}

}  // namespace

Context::Context(std::string command_name, Settings settings, const Process& process,
                 Console& console, Interrupt& interrupt)
    : command_name_{std::move(command_name)},
      settings_{std::move(settings)},
      process_{process},
      console_{console},
      interrupt_{interrupt} {}

void Context::report(const Json& object, const Table& table) const {
  if (settings_.json) {
    console_.print(object);
  } else {
    console_.print(table);
  }
}

void Context::report(const Json& object, std::string_view line) const {
  console_.print_line(settings_.json ? object.text() : line);
}

const std::string& Context::port() const {
  if (settings_.port.empty()) {
    throw BadInput{
        "no port; give --port, or set PTLINK_PORT\n"
        "'ptlink ports' lists the serial devices, and '--port sim' needs none."};
  }
  return settings_.port;
}

bool Context::port_is_remote() const {
  return to_lower(port()).starts_with("tcp://");
}

std::function<void(const TraceRecord&)> Context::tracer() const {
  return tracer([&console = console_](std::string_view line) { console.note(line); });
}

std::function<void(const TraceRecord&)> Context::tracer(
    std::function<void(std::string_view)> print) const {
  if (!settings_.trace) {
    return {};
  }
  const auto start = std::chrono::steady_clock::now();
  return [print = std::move(print), start](const TraceRecord& record) {
    print(trace_line(record, start));
  };
}

LinkOptions Context::link_options() const {
  LinkOptions link = settings_.link;
  link.heartbeat = settings_.heartbeat.value_or(link.heartbeat);
  link.trace = tracer();
  return link;
}

Options Context::memory_link_options() const {
  const std::optional<Model> model = memory_link_model(settings_.model);
  if (!model) {
    throw BadInput{fmt::format(
        "'{}' needs memory link, which the {} does not speak; it has backup, restore and history",
        command_name_, model_name(settings_.model))};
  }
  return {.serial = settings_.serial,
          .link = link_options(),
          .model = *model,
          .charset = settings_.charset,
          .strings = settings_.strings,
          .response = settings_.response,
          .checksum = !settings_.no_checksum};
}

void Context::require_transfer_model() const {
  if (memory_link_model(settings_.model)) {
    throw BadInput{fmt::format(
        "'{}' needs Online Transfer, which the {} does not speak; give --model nt20m or nt600m",
        command_name_, model_name(settings_.model))};
  }
}

SystemAreas Context::system_areas() const {
  SystemAreas areas = settings_.areas;
  areas.coding = settings_.area_coding.value_or(numeral_coding(settings_.numerals));
  return areas;
}

}  // namespace ptlink::cli
