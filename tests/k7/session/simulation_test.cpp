// The K7 session, a faulty line and simulated PLCs on a fake clock. PTLINK_K7_OPERATIONS sets how
// many operations each test runs.

#include <cstdlib>
#include <functional>
#include <iostream>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "k7/session/model.hpp"
#include "k7/session/session.hpp"
#include "reliability/driver.hpp"
#include "reliability/scenario.hpp"

namespace ptlink::test {
namespace {

using namespace std::chrono_literals;

constexpr int plc_episode_length = 100;

sim::PlcOptions random_plc(sim::Dice& dice) {
  sim::PlcOptions options{.stations = {0, 1}, .block_count = dice.below(2) == 0};
  options.ignores_empty_monitor = dice.below(2) == 0;
  if (dice.below(2) == 0) {
    options.bad_checksum_code = PlcModel::bad_checksum_code;
  }
  return options;
}

/// Mistaking a reply takes several late ones in a row, so half the hostile lines have many.
Scenario plc_scenario(Weather weather, sim::Dice& dice) {
  Scenario scenario = random_scenario(weather, dice);
  if (weather == Weather::hostile && dice.below(2) == 0) {
    scenario.line.faults.late_reply = 0.25;
  }
  return scenario;
}

class PlcEpisode {
 public:
  PlcEpisode(Weather weather, std::uint64_t seed, Counts& counts)
      : hostile_{weather == Weather::hostile},
        dice_{seed},
        counts_{counts},
        scenario_{plc_scenario(weather, dice_)},
        plc_{random_plc(dice_)},
        model_{plc_, dice_, counts},
        line_{plc_, observed(scenario_.line)},
        session_{{.serial = scenario_.host.serial, .link = scenario_.host.link},
                 scenario_.session_seed},
        driver_{session_, line_, {.collect = [this] {
                  collect();
                }}} {}

  void run() {
    if (hostile_) {
      leave_a_past();
    }
    driver_.settle();
    while (tickets_ < plc_episode_length - 1) {
      wait_until_pending_is(dice_.below(4U));
      submit(hostile_ && dice_.below(30) == 0 ? PlcModel::absent_station : dice_.below(2));
      driver_.run_until(driver_.now() + std::chrono::milliseconds{dice_.below(20)});
      if (hostile_ && model_.pending() > 0 && dice_.below(15) == 0) {
        session_.cancel(model_.oldest(), detail::Cancellation::always, driver_.now());
        driver_.settle();
      }
    }
    wait_until_pending_is(0);
    check_recovery();
  }

 private:
  sim::LineOptions observed(sim::LineOptions options) {
    options.observer = [this](const sim::Passage& passage) {
      model_.observe(passage);
    };
    return options;
  }

  /// Another program had the port, and left while a repeated fence and a request were unanswered.
  void leave_a_past() {
    line_.inject(sim::Fault::late_reply);
    for (const int station : {0, 1}) {
      const k7::PlannedRequest blocks = k7::block_fence({.area = k7::Area::d}, 2 + dice_.below(8));
      const k7::Message fence{.station = station, .opcode = blocks.opcode, .body = blocks.body};
      const k7::Message read{.station = station, .opcode = k7::read_blocks, .body = "0106%DW900"};
      line_.write(encode(fence) + encode(fence) + encode(read), driver_.now());
    }
  }

  void submit(int station) {
    const detail::Ticket ticket{++tickets_};
    session_.submit(ticket, model_.start(ticket, station), driver_.now());
    driver_.settle();
  }

  void collect() {
    while (const auto finished = session_.take_finished()) {
      model_.finished(finished->ticket, finished->outcome);
      last_error_ = finished->outcome.code();
    }
  }

  void wait_until_pending_is(std::size_t count) {
    run_while([&] { return model_.pending() > count; });
  }

  void run_while(const std::function<bool()>& condition) {
    const sim::Time limit = driver_.now() + 1h;
    while (condition()) {
      if (driver_.now() >= limit) {
        throw std::runtime_error{"an operation or the traffic does not end"};
      }
      driver_.step(limit);
    }
  }

  /// Once the line is mended and has emptied, the very next command must be answered.
  void check_recovery() {
    line_.set_faults({});
    const auto line_is_busy = [this] {
      return line_.deadline().has_value();
    };
    run_while(line_is_busy);
    // One of the last frames may have switched the PLCs off.
    driver_.run_until(driver_.now() + scenario_.line.faults.outage);
    run_while(line_is_busy);
    submit(0);
    wait_until_pending_is(0);
    if (last_error_ == ErrorKind::no_link) {
      counts_.broken(Count::no_recovery, last_error_.message());
    }
  }

  bool hostile_;
  sim::Dice dice_;
  Counts& counts_;
  Scenario scenario_;
  sim::Plc plc_;
  PlcModel model_;
  sim::Line line_;
  k7::Session session_;
  Driver driver_;
  std::uint64_t tickets_ = 0;
  std::error_code last_error_;
};

Counts simulate_plcs(Weather weather, std::uint64_t operations) {
  if (const char* given = std::getenv("PTLINK_K7_OPERATIONS")) {
    operations = std::stoull(given);
  }
  Counts counts;
  for (std::uint64_t seed = 1; seed <= operations / plc_episode_length; ++seed) {
    counts.set_context(fmt::format("seed {}", seed));
    try {
      PlcEpisode{weather, seed, counts}.run();
    } catch (const std::exception& error) {
      counts.broken(Count::unbounded, error.what());
    }
  }
  std::cout << fmt::format(
      "{} operations, {} of {} frames struck, {} of {} possible commands succeeded, {} broken "
      "guarantees, {} wrong after a frame that kept its sum\n",
      counts[Count::operations], counts[Count::faults], counts[Count::frames],
      counts[Count::retriable_succeeded], counts[Count::retriable], counts.violations(),
      counts[Count::forged_reply] + counts[Count::forged_command]);
  EXPECT_THAT(counts.details(), testing::IsEmpty());
  // An 8-bit sum misses about one in 256 of the worst damage, so more would hide a real fault.
  EXPECT_LE((counts[Count::forged_reply] + counts[Count::forged_command]) * 1000,
            counts[Count::faults]);
  return counts;
}

TEST(K7Model, ExcusesOnlyOneOperationThatAForgeryMayHaveBelongedTo) {
  sim::Plc plc{{.stations = {0, 1}}};
  sim::Dice dice{1};
  Counts counts;
  PlcModel model{plc, dice, counts};
  for (const std::uint64_t number : {1U, 2U, 3U, 5U}) {
    model.start(detail::Ticket{number}, number == 3 ? 1 : 0);
  }
  for (const k7::Opcode& opcode : {k7::read_blocks, k7::write_blocks}) {
    const k7::Message reply{.kind = k7::Message::Kind::ack, .opcode = opcode, .body = "01021234"};
    k7::Message forged = reply;
    forged.body = "01021243";
    model.observe({.direction = sim::Direction::to_host,
                   .sent = encode(reply),
                   .delivered = encode(forged),
                   .fault = sim::Fault::corrupt_frame});
  }
  model.start(detail::Ticket{4}, 0);

  const PlcModel::Outcome unexplained{.error = Error{k7::PlcError::bad_area, ""},
                                      .value = Written{}};
  model.finished(detail::Ticket{3}, unexplained);
  model.finished(detail::Ticket{4}, unexplained);
  EXPECT_EQ(counts.violations(), 2U);
  model.finished(detail::Ticket{1}, unexplained);
  EXPECT_EQ(counts.violations(), 2U);
  model.finished(detail::Ticket{2}, unexplained);
  model.finished(detail::Ticket{5}, unexplained);
  EXPECT_GE(counts.violations(), 3U) << "two forgeries cannot excuse three operations";
}

TEST(K7Simulation, EveryPossibleCommandSucceedsOnACleanLine) {
  const Counts counts = simulate_plcs(Weather::clean, 500);
  EXPECT_GT(counts[Count::retriable], 0);
  EXPECT_EQ(counts[Count::retriable_succeeded], counts[Count::retriable]);
}

TEST(K7Simulation, NearlyAllSucceedAtOnePercentDamage) {
  const Counts counts = simulate_plcs(Weather::one_percent, 3000);
  EXPECT_GT(counts[Count::faults], 0);
  EXPECT_GE(counts[Count::retriable_succeeded] * 1000, counts[Count::retriable] * 999);
}

TEST(K7Simulation, NoResultIsWrongOnAHostileLine) {
  const Counts counts = simulate_plcs(Weather::hostile, 10000);
  EXPECT_GT(counts[Count::retriable_succeeded] * 3, counts[Count::retriable]);
  EXPECT_LT(counts[Count::retriable_succeeded], counts[Count::retriable]);
}

}  // namespace
}  // namespace ptlink::test
