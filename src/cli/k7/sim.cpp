#include <algorithm>
#include <iterator>

#include <ptlink/k7/sim.hpp>

#include "base/strings.hpp"
#include "cli/core/simulate.hpp"
#include "cli/k7/k7.hpp"

namespace ptlink::cli {
namespace {

struct PlcSimArguments {
  SimulateOptions serving{};
  sim::PlcOptions plc{.stations = {}};
  bool no_block_count = false;
};

int parse_station(std::string_view text) {
  return parse_as(text, 0, k7::max_station);
}

std::vector<int> parse_stations(std::string_view list) {
  std::vector<int> stations;
  std::ranges::transform(split(list, ','), std::back_inserter(stations), parse_station);
  return stations;
}

/// The actions work on `station`, which one of them changes.
std::vector<InputAction> plc_actions(sim::Plc& plc, int& station) {
  using Words = InputAction::Words;
  const auto get = [&](const Words& words) {
    const k7::Address address = k7::parse_address(words[0]);
    return show_plc_value(address, plc.get(station, address));
  };
  const auto set = [&](const Words& words) {
    const k7::Address address = k7::parse_address(words[0]);
    plc.set(station, address, parse_plc_values(address, {std::string{words[1]}}).front());
    return "";
  };
  const auto silence = [&](const Words& words) {
    plc.set_silent(station, parse_boolean(words[0]));
    return "";
  };
  const auto choose = [&](const Words& words) {
    station = parse_station(words[0]);
    return "";
  };
  return {
      {"get ADDRESS", "Show a word, byte or bit", get},
      {"set ADDRESS VALUE", "Change one, as the PLC's program would", set},
      {"silent on|off", "Ignore every request, or answer again", silence},
      {"station N", "Apply the lines that follow to this station", choose},
  };
}

void simulate_plc(Context& context, int station, const PlcSimArguments& arguments) {
  sim::PlcOptions options = arguments.plc;
  options.block_count = !arguments.no_block_count;
  if (options.stations.empty()) {
    options.stations.push_back(station);
  }
  sim::Plc plc{options};
  int chosen = options.stations.front();
  simulate(context, arguments.serving, plc, plc_actions(plc, chosen));
}

}  // namespace

void add_k7_sim(Command& group, const int& station) {
  Command& command = group.add_subcommand("sim", "Simulate a PLC on a pseudo-terminal or on TCP");
  auto& arguments = command.make<PlcSimArguments>();
  command
      .describe(
          "It prints the port, and serves until Ctrl-C. Lines on standard input read and change "
          "its memory, as in 'set %MW100 5'; 'help' lists them.")
      .option("--stations", parsed("N,N...", arguments.plc.stations, parse_stations),
              "Put several PLCs on the line, in place of --station")
      .flag("--no-block-count", arguments.no_block_count,
            "Leave the block count out of the reply to RSB, as some models do")
      .option("--bad-bcc-nak", parsed("CODE", arguments.plc.bad_checksum_code, parse_word),
              "Refuse a request with a wrong BCC with this code, such as 0xFFFF. Default: silence")
      .flag("--ignore-status", arguments.plc.ignores_status, "Do not answer RST, as an XGB")
      .flag("--ignore-empty-monitor", arguments.plc.ignores_empty_monitor,
            "Do not answer Y for a monitor that is not registered")
      .example("ptlink k7 sim --pty /tmp/plc")
      .example("ptlink k7 sim --listen 4001 --stations 1,2,3 --pace 9600 --late-reply 1%")
      .action(
          [&arguments, &station](Context& context) { simulate_plc(context, station, arguments); });
  add_simulate_options(command, arguments.serving);
}

}  // namespace ptlink::cli
