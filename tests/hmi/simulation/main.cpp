// The long run of the simulation of `Hmi`, and the replay of one of its episodes.

#include <iostream>
#include <map>
#include <span>

#include "base/ascii.hpp"
#include "hmi/simulation/simulation.hpp"

namespace {

using namespace ptlink::test::promises;

constexpr int default_steps = 1'000'000;
constexpr std::size_t max_digits = 8;

/// Prints what was broken, and returns the exit status.
int verdict(const std::vector<std::pair<std::string_view, Tally>>& columns) {
  int status = 0;
  for (const auto& [name, tally] : columns) {
    for (const std::string& detail : tally.details()) {
      std::cout << name << ' ' << detail << '\n';
      status = 1;
    }
  }
  return status;
}

}  // namespace

int main(int argc, char** argv) {
  const std::map<std::string_view, Conditions> choices(all_conditions.begin(),
                                                       all_conditions.end());
  const std::vector<std::string_view> words(argv + 1, argv + argc);
  std::uint64_t number = default_steps;
  if (!words.empty()) {
    const bool is_short = words.back().size() <= max_digits;
    number = is_short ? ptlink::ascii::parse_decimal(words.back()).value_or(0) : 0;
  }

  std::vector<std::pair<std::string_view, Tally>> columns;
  if (words.size() == 2 && choices.contains(words.front()) && number > 0) {
    Tally& tally = columns.emplace_back(words.front(), Tally{}).second;
    run_episode(choices.at(words.front()), number, tally, &std::cout);
  } else if (words.size() <= 1 && number >= steps_per_episode) {
    for (const auto& [name, conditions] : choices) {
      columns.emplace_back(name, simulate(conditions, number));
    }
    std::cout << Tally::table(columns);
  } else {
    std::cerr << "usage: hmi_simulation [STEPS]   (250 or more; 1000000 if left out)\n"
                 "       hmi_simulation clean|hostile|ns-clean|ns-hostile SEED\n";
    return 2;
  }
  return verdict(columns);
}
