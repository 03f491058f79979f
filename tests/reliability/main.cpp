// The long run of the fault simulation, and the replay of one of its episodes.

#include <algorithm>
#include <array>
#include <iostream>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "base/ascii.hpp"
#include "reliability/simulation.hpp"

namespace {

using ptlink::Model;
using ptlink::test::Count;
using ptlink::test::Counts;
using ptlink::test::Weather;

constexpr std::array<std::string_view, 3> weather_names{"clean", "one-percent", "hostile"};

int run_all(Model model, std::uint64_t operations) {
  std::vector<std::pair<std::string, Counts>> columns;
  for (const Weather weather : {Weather::one_percent, Weather::hostile}) {
    columns.emplace_back(weather_names.at(static_cast<std::size_t>(weather)),
                         simulate(model, weather, operations));
  }
  std::cout << table_of(columns);

  const Counts& damaged = columns.front().second;
  const double share = 100.0 * static_cast<double>(damaged[Count::retriable_succeeded]) /
                       static_cast<double>(damaged[Count::retriable]);
  std::cout << fmt::format("\nAt 1% of frames damaged, {:.3f}% of retriable commands succeed.\n",
                           share);
  bool holds = share >= 99.9;
  for (const auto& [name, counts] : columns) {
    for (const std::string& detail : counts.details()) {
      std::cout << name << ' ' << detail << '\n';
      holds = false;
    }
  }
  return holds ? 0 : 1;
}

int replay(Model model, Weather weather, std::uint64_t seed) {
  Counts counts;
  run_episode(model, weather, seed, counts, &std::cout);
  return counts.violations() == 0 ? 0 : 1;
}

}  // namespace

int main(int argc, char** argv) {
  std::vector<std::string> arguments(argv + 1, argv + argc);
  const Model model = std::erase(arguments, "ns") > 0 ? Model::ns : Model::nt31;
  const std::string last = arguments.empty() ? "1000000" : arguments.back();
  const auto number = last.size() <= 8 ? ptlink::ascii::parse_decimal(last) : std::nullopt;
  if (number && arguments.size() <= 1 && *number >= ptlink::test::operations_per_episode) {
    return run_all(model, *number);
  }
  if (number && arguments.size() == 2) {
    const auto* name = std::ranges::find(weather_names, arguments.front());
    if (name != weather_names.end()) {
      return replay(model, static_cast<Weather>(name - weather_names.begin()), *number);
    }
  }
  std::cerr << "usage: fault_simulation [ns] [OPERATIONS]   (250 or more; 1000000 if left out)\n"
               "       fault_simulation [ns] clean|one-percent|hostile SEED\n";
  return 2;
}
