#include <chrono>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/core/polling.hpp"
#include "cli/k7/k7.hpp"

namespace ptlink::cli {
namespace {

struct MonitorArguments {
  static constexpr std::chrono::milliseconds default_interval{500};

  std::vector<k7::Address> addresses{};
  int number = 0;
  Polling polling{.interval = default_interval};
  bool changes_only = false;
};

void print_reading(const Context& context, const std::vector<k7::Address>& addresses,
                   const std::vector<std::uint16_t>& values) {
  std::vector<std::string> names;
  std::vector<std::string> pairs;
  std::vector<Json> items;
  for (std::size_t item = 0; item < values.size(); ++item) {
    const k7::Address& address = addresses.at(item);
    names.push_back(to_string(address));
    pairs.push_back(names.back() + '=' + show_plc_value(address, values[item]));
    items.push_back(plc_value_json(address, values[item]));
  }
  context.report(Json::object({{"addresses", names}, {"values", items}}),
                 fmt::format("{}", fmt::join(pairs, "  ")));
}

void monitor_plc(const Context& context, int station, const MonitorArguments& arguments) {
  const k7::Monitor monitor{
      .number = arguments.number,
      .read = k7::ReadList{.station = station, .addresses = arguments.addresses}};
  auto plc = connect_plc(context, station, monitor);

  std::vector<std::uint16_t> before;
  std::vector<std::uint16_t> values;
  const auto read = [&] {
    // A failure leaves no values, so the reading after it counts as a change.
    before = std::exchange(values, {});
    values = plc->exec(monitor);
  };
  const auto print = [&] {
    if (!arguments.changes_only || values != before) {
      print_reading(context, arguments.addresses, values);
    }
    return std::string{};
  };
  poll_readings(context, arguments.polling, {.read = read, .print = print, .device = "PLC"});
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
      .argument(addresses, "An address, such as %MW100 or %MX001F", Occurs::at_least_once);
  add_polling_options(command, arguments.polling);
  command
      .flag("--changes", arguments.changes_only, "Print a reading only if it differs from the last")
      .option("--number", integer("N", arguments.number, 0, k7::monitor_count - 1),
              "The first of the PLC's monitors to use. Default: 0")
      .example("ptlink --port /dev/ttyUSB0 k7 monitor %MW100 %DW20 %PX0003 --changes")
      .example("ptlink --port COM3 --json k7 monitor %TW5 --interval 100 --count 50")
      .action(
          [&arguments, &station](Context& context) { monitor_plc(context, station, arguments); });
}

}  // namespace ptlink::cli
