#include <chrono>
#include <optional>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/k7/k7.hpp"

namespace ptlink::cli {
namespace {

struct MonitorArguments {
  static constexpr std::chrono::milliseconds default_interval{500};

  std::vector<k7::Address> addresses{};
  int number = 0;
  std::chrono::milliseconds interval = default_interval;
  std::optional<int> count{};
  bool changes_only = false;
};

/// Prints readings, and the gaps between them.
class MonitorReport {
 public:
  MonitorReport(const Context& context, const MonitorArguments& arguments)
      : context_{context}, arguments_{arguments} {}

  [[nodiscard]] bool started() const { return !last_.empty(); }

  void reading(const std::vector<std::uint16_t>& values) {
    const bool was_down = std::exchange(down_, false);
    if (was_down) {
      report_link("the PLC answers again");
    }
    if (!arguments_.changes_only || was_down || values != last_) {
      print(values);
    }
    last_ = values;
  }

  void failure(const Error& error) {
    if (!std::exchange(down_, true)) {
      report_link(error.what());
    }
  }

 private:
  void report_link(std::string_view line) const {
    context_.report(Json::object({{"event", "link"}, {"up", !down_}}), line);
  }

  void print(const std::vector<std::uint16_t>& values) const {
    std::vector<std::string> names;
    std::vector<std::string> pairs;
    std::vector<Json> items;
    for (std::size_t item = 0; item < values.size(); ++item) {
      const k7::Address& address = arguments_.addresses.at(item);
      names.push_back(to_string(address));
      pairs.push_back(names.back() + '=' + show_plc_value(address, values[item]));
      items.push_back(plc_value_json(address, values[item]));
    }
    context_.report(Json::object({{"addresses", names}, {"values", items}}),
                    fmt::format("{}", fmt::join(pairs, "  ")));
  }

  const Context& context_;
  const MonitorArguments& arguments_;
  std::vector<std::uint16_t> last_;
  bool down_ = false;
};

void monitor_plc(const Context& context, int station, const MonitorArguments& arguments) {
  const k7::Monitor monitor{
      .number = arguments.number,
      .read = k7::ReadList{.station = station, .addresses = arguments.addresses}};
  auto plc = connect_plc(context, station, monitor);
  MonitorReport report{context, arguments};

  std::optional<int> wanted = arguments.count;
  do {
    context.console().check_reader();
    try {
      report.reading(plc->exec(monitor));
      if (wanted && --*wanted == 0) {
        return;
      }
    } catch (const Error& error) {
      if (context.interrupt().requested()) {
        break;
      }
      // A failure before the first reading likely means a wrong setting or address. After it, the
      // request is known to be right, and so even a NAK comes from noise.
      if (!report.started()) {
        throw;
      }
      report.failure(error);
    }
  } while (!context.interrupt().wait_for(arguments.interval));

  if (wanted) {
    throw Failure{ExitStatus::interrupted, "interrupted"};
  }
}

}  // namespace

void add_k7_monitor(Command& group, const int& station) {
  Command& command = group.add_subcommand("monitor", "Print some addresses again and again");
  auto& arguments = command.make<MonitorArguments>();
  const Binding addresses{"ADDRESS", [&arguments](std::string_view text) {
                            arguments.addresses.push_back(k7::parse_address(text));
                          }};
  command
      .describe(
          "It registers the addresses in the PLC, and reads them until Ctrl-C. After the first "
          "reading, it carries on when the port or the PLC goes away, and says so. Each change of "
          "width, and every 16 addresses, take another of the PLC's ten monitors.")
      .argument(addresses, "An address, such as %MW100 or %MX001F", Occurs::at_least_once)
      .option("--interval", milliseconds(arguments.interval, 1),
              "The pause between readings. Default: 500")
      .option("--count", integer("N", arguments.count, 1), "Stop after N readings")
      .flag("--changes", arguments.changes_only, "Print a reading only if it differs from the last")
      .option("--number", integer("N", arguments.number, 0, k7::monitor_count - 1),
              "The first of the PLC's monitors to use. Default: 0")
      .example("ptlink --port /dev/ttyUSB0 k7 monitor %MW100 %DW20 %PX0003 --changes")
      .example("ptlink --port COM3 --json k7 monitor %TW5 --interval 100 --count 50")
      .action(
          [&arguments, &station](Context& context) { monitor_plc(context, station, arguments); });
}

}  // namespace ptlink::cli
