#include "reliability/simulation.hpp"

#include <sstream>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace ptlink::test {
namespace {

using testing::IsEmpty;

std::string log_of(Model model, std::uint64_t seed) {
  Counts counts;
  std::ostringstream log;
  run_episode(model, Weather::hostile, seed, counts, &log);
  return log.str();
}

class Simulation : public testing::TestWithParam<Model> {};

TEST_P(Simulation, OnACleanLineEverythingSucceedsAndEveryEventArrives) {
  const Counts counts = simulate(GetParam(), Weather::clean, 1000);
  EXPECT_THAT(counts.details(), IsEmpty());
  EXPECT_EQ(counts[Count::succeeded], 1000U);
  EXPECT_GT(counts[Count::notifications], 0U);
  EXPECT_EQ(counts[Count::delivered], counts[Count::notifications]);
  EXPECT_EQ(counts[Count::losses_reported], 0U);
}

TEST_P(Simulation, AtOnePercentDamageNearlyEveryRetriableCommandSucceeds) {
  const Counts counts = simulate(GetParam(), Weather::one_percent, 4000);
  EXPECT_THAT(counts.details(), IsEmpty());
  EXPECT_NEAR(
      static_cast<double>(counts[Count::faults]) / static_cast<double>(counts[Count::frames]), 0.01,
      0.002);
  EXPECT_GE(counts[Count::retriable_succeeded] * 1000, counts[Count::retriable] * 999);
}

TEST_P(Simulation, NoGuaranteeBreaksOnAHostileLine) {
  const Counts counts = simulate(GetParam(), Weather::hostile, 6000);
  EXPECT_THAT(counts.details(), IsEmpty());
  // The guarantees must have been under strain, and not kept by failing everything.
  for (const Count count : {Count::outcome_unknown, Count::cancelled, Count::losses_reported}) {
    EXPECT_GT(counts[count], 10U);
  }
  EXPECT_GT(counts[Count::succeeded], counts[Count::operations] / 2);
  EXPECT_GT(counts[Count::delivered], counts[Count::notifications] / 2);
}

TEST_P(Simulation, TheSeedDecidesEverything) {
  const std::string first = log_of(GetParam(), 1);
  EXPECT_TRUE(first == log_of(GetParam(), 1));
  EXPECT_FALSE(first == log_of(GetParam(), 2));
}

INSTANTIATE_TEST_SUITE_P(Dialects, Simulation, testing::Values(Model::nt31, Model::ns),
                         [](const auto& test) { return std::string{to_string(test.param)}; });

TEST(NsSimulation, ItsOwnFramesTakePartAndNoRepeatIsAskedFor) {
  const std::string log = log_of(Model::ns, 1) + log_of(Model::ns, 2) + log_of(Model::ns, 3);
  // The last is a read of 51 words, whose reply comes in two parts.
  for (const char* frame :
       {"gets \\eSB", "gets \\eSD", "gets \\eER12", "gets \\eFB00", "sends \\eRM17B2C51"}) {
    EXPECT_NE(log.find(frame), std::string::npos) << frame;
  }
  EXPECT_EQ(log.find("sends \\eRR"), std::string::npos);
}

}  // namespace
}  // namespace ptlink::test
