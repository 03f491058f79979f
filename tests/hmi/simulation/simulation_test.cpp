#include "hmi/simulation/simulation.hpp"

#include <sstream>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace ptlink::test::promises {
namespace {

constexpr std::uint64_t steps = 30'000;

/// No promise is broken and no ceiling passed, and not for want of cases.
void expect_kept(Conditions conditions, std::vector<Row> rows) {
  const Tally tally = simulate(conditions, steps);
  EXPECT_THAT(tally.details(), testing::IsEmpty());
  rows.insert(rows.end(),
              {Row::syncs, Row::timely_presses, Row::late_presses, Row::calm_holds,
               Row::found_entries, Row::evident_losses, Row::healings, Row::strays, Row::heartbeats,
               Row::lone_changes, Row::screen_changes, Row::idle_stretches, Row::writes});
  for (const Row row : rows) {
    EXPECT_GE(tally[row], 5U) << Tally::name_of(row);
  }
}

TEST(HmiSimulation, ThePromisesHoldOnACleanLine) {
  expect_kept({.weather = Weather::clean},
              {Row::clock_healings, Row::ailments, Row::recoveries, Row::stops_in_overflow});
}

TEST(HmiSimulation, ThePromisesHoldOnAHostileLine) {
  expect_kept({.weather = Weather::hostile},
              {Row::silent_stops, Row::holds_with_drop, Row::writes_after_noise});
}

TEST(HmiSimulation, ThePromisesHoldOnACleanLineToAnNs) {
  expect_kept({.weather = Weather::clean, .ns = true}, {Row::polled_taps});
}

TEST(HmiSimulation, ThePromisesHoldOnAHostileLineToAnNs) {
  expect_kept({.weather = Weather::hostile, .ns = true}, {Row::polled_taps, Row::holds_with_drop});
}

TEST(HmiSimulation, TheSeedDecidesEverything) {
  std::vector<std::string> traces;
  for (const std::uint64_t seed : {1U, 1U, 2U}) {
    Tally tally;
    std::ostringstream trace;
    run_episode({Weather::hostile}, seed, tally, &trace);
    traces.push_back(trace.str());
  }
  EXPECT_TRUE(traces[0] == traces[1] && traces[1] != traces[2]);
}

TEST(HmiSimulation, ALimitAboveItsCeilingFails) {
  Tally tally;
  tally.add(Row::faults, 1000);
  tally.add(Row::forgery);
  tally.check_ceilings();
  EXPECT_THAT(tally.details(), testing::IsEmpty());
  tally.add(Row::forgery, 100);
  tally.check_ceilings();
  EXPECT_THAT(tally.details(), testing::ElementsAre(testing::HasSubstr("above the ceiling")));
}

}  // namespace
}  // namespace ptlink::test::promises
