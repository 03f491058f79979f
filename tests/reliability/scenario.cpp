#include "reliability/scenario.hpp"

#include <array>

#include "reliability/workload.hpp"

namespace ptlink::test {
namespace {

using sim::Faults;
using std::chrono::milliseconds;

constexpr std::array damage_rates{&Faults::drop_byte,     &Faults::corrupt_byte,
                                  &Faults::insert_byte,   &Faults::drop_frame,
                                  &Faults::corrupt_frame, &Faults::insert_frame};
constexpr std::array timing_rates{&Faults::delay_byte,          &Faults::delay_frame,
                                  &Faults::late_reply,          &Faults::drop_part,
                                  &Faults::notify_inside_reply, &Faults::notify_before_reply,
                                  &Faults::stray_error};
constexpr std::array outage_rates{&Faults::truncate, &Faults::power_cycle, &Faults::hang_up};

template <typename Value>
Value one_of(sim::Dice& dice, std::initializer_list<Value> choices) {
  return *(choices.begin() + dice.below(choices.size()));
}

// Each episode leaves some faults out, so that the others meet more often.
void make_line_hostile(Faults& faults, sim::Dice& dice) {
  const double rate = one_of(dice, {0.002, 0.01, 0.023});
  const auto raise_some = [&](const auto& fields, double value) {
    for (double Faults::*field : fields) {
      faults.*field = dice.below(3) == 0 ? 0 : value;
    }
  };
  raise_some(damage_rates, rate);
  raise_some(timing_rates, rate);
  raise_some(outage_rates, rate / 10);
  faults.echo = dice.below(10) == 0;
  faults.noise = dice.below(10) == 0 ? one_of(dice, {1, 20}) : 0;
  faults.delay = milliseconds{one_of(dice, {20, 600, 1200})};
  faults.lateness = milliseconds{one_of(dice, {1100, 1700, 3500, 9000})};
  faults.outage = milliseconds{one_of(dice, {5, 400, 4000})};
}

void vary_options(Scenario& scenario, sim::Dice& dice) {
  Options& host = scenario.host;
  host.serial.baud = one_of(dice, {2400, 9600, 115200});
  host.strings = dice.below(5) == 0 ? StringCoding::hex : StringCoding::raw;
  if (dice.below(5) == 0) {
    host.response = scenario.terminal.response ? ResponseSwitch::on : ResponseSwitch::off;
  }
  host.link.retries = one_of(dice, {0, 2, 2, 5});
  host.link.gap = milliseconds{one_of(dice, {0, 0, 0, 15})};
  host.link.heartbeat = milliseconds{one_of(dice, {0, 0, 700})};
  host.link.max_events = one_of(dice, {3, 1024, 1024});
  scenario.line.paced = dice.below(4) != 0;
  scenario.terminal.strings = host.strings;
}

void vary_equipment(Scenario& scenario, sim::Dice& dice) {
  sim::Quirks& quirks = scenario.terminal.quirks;
  if (scenario.terminal.model == Model::ns) {
    // So that a delayed byte can draw `ER 12`.
    scenario.terminal.command_timeout = milliseconds{one_of(dice, {100, 900, 5000})};
  } else {
    quirks.fewer_commands = dice.below(10) == 0;
  }
  quirks.answers_in_menu = dice.below(4) == 0;
  quirks.trims_strings = dice.below(4) == 0;
  if (!scenario.terminal.response && dice.below(4) == 0) {
    quirks.write_time = milliseconds{one_of(dice, {20, 120})};
  }
  if (dice.below(2) == 0) {
    scenario.gateway = {.greeting = one_of(dice, {"", "\r\nPort 1 [9600N81]\r\n\r\n", "ready> "}),
                        .keeps_input = dice.below(2) == 0,
                        .telnet = dice.below(8) == 0};
    scenario.host.skip_old_input = scenario.gateway->keeps_input;
  }
}

}  // namespace

Scenario random_scenario(Weather weather, sim::Dice& dice, Model model) {
  Scenario scenario{.host = {.model = model}, .terminal = {.model = model}};
  // The fences often start just below the addresses that the commands read.
  scenario.session_seed = dice.below(2) == 0 ? 280 + dice.below(25U) : dice.below(10000U);
  scenario.terminal.response = dice.below(2) == 0;
  scenario.terminal.areas = Workload{model, dice}.areas();
  scenario.line.paced = true;
  scenario.line.faults.seed = dice.below(UINT64_MAX);
  if (weather == Weather::one_percent) {
    for (double Faults::*field : damage_rates) {
      scenario.line.faults.*field = 0.01 / damage_rates.size();
    }
  } else if (weather == Weather::hostile) {
    make_line_hostile(scenario.line.faults, dice);
    vary_options(scenario, dice);
    vary_equipment(scenario, dice);
  }
  scenario.line.serial = scenario.host.serial;
  return scenario;
}

}  // namespace ptlink::test
