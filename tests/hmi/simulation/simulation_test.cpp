#include "hmi/simulation/simulation.hpp"

#include <sstream>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace ptlink::test::promises {
namespace {

/// No promise is broken, and not for want of cases.
void expect_kept(const Tally& tally) {
  EXPECT_THAT(tally.details(), testing::IsEmpty());
  for (const Row row : {Row::syncs, Row::calm_holds, Row::healings, Row::entries,
                        Row::fresh_changes, Row::idle_stretches, Row::writes}) {
    EXPECT_GT(tally[row], 10U) << "row " << static_cast<int>(row);
  }
}

TEST(HmiSimulation, ThePromisesHoldOnACleanLine) {
  const Tally tally = simulate({Weather::clean}, 3000);
  expect_kept(tally);
  EXPECT_EQ(tally[Row::forgery], 0U);
}

TEST(HmiSimulation, ThePromisesHoldOnAHostileLine) {
  const Tally tally = simulate({Weather::hostile}, 5000);
  expect_kept(tally);
  for (const Row row : {Row::faults, Row::outages, Row::wipes, Row::found_entries}) {
    EXPECT_GT(tally[row], 10U) << "row " << static_cast<int>(row);
  }
}

TEST(HmiSimulation, ThePromisesHoldOnAnNs) {
  for (const Weather weather : {Weather::clean, Weather::hostile}) {
    const Tally tally = simulate({.weather = weather, .ns = true}, 7000);
    expect_kept(tally);
    EXPECT_GT(tally[Row::polled_holds], 10U);
  }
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

}  // namespace
}  // namespace ptlink::test::promises
