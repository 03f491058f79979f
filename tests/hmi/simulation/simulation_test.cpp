#include "hmi/simulation/simulation.hpp"

#include <algorithm>
#include <array>
#include <sstream>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace ptlink::test::promises {
namespace {

// A debug build, as for the sanitizers, is some thirty times slower.
#ifdef NDEBUG
constexpr bool is_long_run = true;
#else
constexpr bool is_long_run = false;
#endif
constexpr std::uint64_t steps = is_long_run ? 30'000 : 3'000;

/// The core still breaks promises in rare cases, which docs/hmi-reliability.md counts. These two
/// keep that from growing, and should come down to nothing.
constexpr std::uint64_t most_broken = 10;
constexpr std::uint64_t most_broken_of_a_kind = 4;

/// No run has broken these.
constexpr std::array never_broken{Row::bad_report,     Row::missed_tap,  Row::unproven_hold,
                                  Row::silent_release, Row::slow_writes, Row::busy_line,
                                  Row::foreign_write,  Row::stuck};

void expect_few_broken(const Tally& tally) {
  const std::string details = testing::PrintToString(tally.details());
  std::uint64_t total = 0;
  for (int index = static_cast<int>(Row::silent_overwrite); index <= static_cast<int>(Row::stuck);
       ++index) {
    const auto row = static_cast<Row>(index);
    const bool has_been_broken = std::ranges::find(never_broken, row) == never_broken.end();
    EXPECT_LE(tally[row], has_been_broken ? most_broken_of_a_kind : 0) << details;
    total += tally[row];
  }
  EXPECT_LE(total, most_broken) << details;
}

/// And not for want of cases.
void expect_few_broken(Conditions conditions, std::vector<Row> rows) {
  const Tally tally = simulate(conditions, steps);
  expect_few_broken(tally);
  // Rates and rare cases need the long run.
  if (!is_long_run) {
    EXPECT_GT(tally[Row::writes], 0U);
    return;
  }
  EXPECT_THAT(tally.details(), testing::Each(testing::Not(testing::HasSubstr("ceiling"))));
  rows.insert(rows.end(),
              {Row::syncs, Row::timely_presses, Row::late_presses, Row::calm_holds,
               Row::found_entries, Row::evident_losses, Row::healings, Row::strays, Row::heartbeats,
               Row::lone_changes, Row::screen_changes, Row::idle_stretches, Row::writes});
  for (const Row row : rows) {
    EXPECT_GE(tally[row], 5U) << Tally::name_of(row);
  }
}

TEST(HmiSimulation, BrokenPromisesStayRareOnACleanLine) {
  expect_few_broken({.weather = Weather::clean},
                    {Row::clock_healings, Row::ailments, Row::recoveries, Row::stops_in_overflow});
}

TEST(HmiSimulation, BrokenPromisesStayRareOnAHostileLine) {
  expect_few_broken({.weather = Weather::hostile},
                    {Row::silent_stops, Row::holds_with_drop, Row::writes_after_noise});
}

TEST(HmiSimulation, BrokenPromisesStayRareOnACleanLineToAnNs) {
  expect_few_broken({.weather = Weather::clean, .ns = true}, {Row::polled_taps});
}

TEST(HmiSimulation, BrokenPromisesStayRareOnAHostileLineToAnNs) {
  expect_few_broken({.weather = Weather::hostile, .ns = true},
                    {Row::polled_taps, Row::holds_with_drop});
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
