#include "reliability/simulation.hpp"

#include <sstream>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace ptlink::test {
namespace {

using testing::IsEmpty;

TEST(Simulation, OnACleanLineEverythingSucceedsAndEveryEventArrives) {
  const Tally tally = simulate(Weather::clean, 1000);
  EXPECT_THAT(tally.details(), IsEmpty());
  EXPECT_EQ(tally[Count::succeeded], 1000U);
  EXPECT_GT(tally[Count::notifications], 0U);
  EXPECT_EQ(tally[Count::delivered], tally[Count::notifications]);
  EXPECT_EQ(tally[Count::losses_reported], 0U);
}

TEST(Simulation, AtOnePercentDamageNearlyEveryRetriableCommandSucceeds) {
  const Tally tally = simulate(Weather::one_percent, 4000);
  EXPECT_THAT(tally.details(), IsEmpty());
  EXPECT_NEAR(static_cast<double>(tally[Count::faults]) / static_cast<double>(tally[Count::frames]),
              0.01, 0.002);
  EXPECT_GE(tally[Count::retriable_succeeded] * 1000, tally[Count::retriable] * 999);
}

TEST(Simulation, NoGuaranteeBreaksOnAHostileLine) {
  const Tally tally = simulate(Weather::hostile, 6000);
  EXPECT_THAT(tally.details(), IsEmpty());
  // The guarantees must have been under strain, and not kept by failing everything.
  for (const Count count : {Count::outcome_unknown, Count::cancelled, Count::losses_reported}) {
    EXPECT_GT(tally[count], 10U);
  }
  EXPECT_GT(tally[Count::succeeded], tally[Count::operations] / 2);
  EXPECT_GT(tally[Count::delivered], tally[Count::notifications] / 2);
}

TEST(Simulation, TheSeedDecidesEverything) {
  const auto log_of = [](std::uint64_t seed) {
    Tally tally;
    std::ostringstream log;
    run_episode(Weather::hostile, seed, tally, &log);
    return log.str();
  };
  const std::string first = log_of(1);
  EXPECT_TRUE(first == log_of(1));
  EXPECT_FALSE(first == log_of(2));
}

}  // namespace
}  // namespace ptlink::test
