#include "reliability/simulation.hpp"

#include <sstream>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace ptlink::test {
namespace {

using testing::IsEmpty;

TEST(Simulation, OnACleanLineEverythingSucceedsAndEveryEventArrives) {
  const Counts counts = simulate(Weather::clean, 1000);
  EXPECT_THAT(counts.details(), IsEmpty());
  EXPECT_EQ(counts[Count::succeeded], 1000U);
  EXPECT_GT(counts[Count::notifications], 0U);
  EXPECT_EQ(counts[Count::delivered], counts[Count::notifications]);
  EXPECT_EQ(counts[Count::losses_reported], 0U);
}

TEST(Simulation, AtOnePercentDamageNearlyEveryRetriableCommandSucceeds) {
  const Counts counts = simulate(Weather::one_percent, 4000);
  EXPECT_THAT(counts.details(), IsEmpty());
  EXPECT_NEAR(
      static_cast<double>(counts[Count::faults]) / static_cast<double>(counts[Count::frames]), 0.01,
      0.002);
  EXPECT_GE(counts[Count::retriable_succeeded] * 1000, counts[Count::retriable] * 999);
}

TEST(Simulation, NoGuaranteeBreaksOnAHostileLine) {
  const Counts counts = simulate(Weather::hostile, 6000);
  EXPECT_THAT(counts.details(), IsEmpty());
  // The guarantees must have been under strain, and not kept by failing everything.
  for (const Count count : {Count::outcome_unknown, Count::cancelled, Count::losses_reported}) {
    EXPECT_GT(counts[count], 10U);
  }
  EXPECT_GT(counts[Count::succeeded], counts[Count::operations] / 2);
  EXPECT_GT(counts[Count::delivered], counts[Count::notifications] / 2);
}

TEST(Simulation, TheSeedDecidesEverything) {
  const auto log_of = [](std::uint64_t seed) {
    Counts counts;
    std::ostringstream log;
    run_episode(Weather::hostile, seed, counts, &log);
    return log.str();
  };
  const std::string first = log_of(1);
  EXPECT_TRUE(first == log_of(1));
  EXPECT_FALSE(first == log_of(2));
}

}  // namespace
}  // namespace ptlink::test
