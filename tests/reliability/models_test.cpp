// The models must object to each kind of wrong behaviour, or the simulation would prove nothing.

#include <gtest/gtest.h>

#include "reliability/command_model.hpp"
#include "reliability/event_model.hpp"

namespace ptlink::test {
namespace {

class CommandModelTest : public testing::Test {
 protected:
  static constexpr detail::Ticket ticket{1};

  std::shared_ptr<SentFrame> submit_and_send(WordOp op) {
    model.submitted(ticket, WriteWords{.first = 1, .values = {7}, .op = op});
    request.op = op;
    return model.sent(request);
  }

  Counts counts;
  CommandModel model{counts, true};
  wire::Write request{.first = 1, .values = {7}};
};

TEST_F(CommandModelTest, ObjectsToTheReplyToAnEarlierIdenticalRequest) {
  const auto earlier = model.sent(wire::Read{.first = 1});
  model.submitted(ticket, ReadWords{.first = 1});
  const auto own = model.sent(wire::Read{.first = 1});
  model.answered(*earlier, {{.address = 1, .number = 5}});
  model.answered(*own, {{.address = 1, .number = 6}});
  model.finished(ticket, {.value = std::vector<std::uint16_t>{5}});
  EXPECT_EQ(counts[Count::wrong_value], 1U);
}

TEST_F(CommandModelTest, ObjectsToSuccessAfterOneLostFrame) {
  submit_and_send(WordOp::overwrite);
  model.finished(ticket, {.value = Written{1}});
  EXPECT_EQ(counts[Count::false_success], 1U);
}

TEST_F(CommandModelTest, WithResponseOffExcusesAVanishedWriteButNoRefusedOne) {
  for (const bool refused : {false, true}) {
    CommandModel unacknowledged{counts, false};
    unacknowledged.submitted(ticket, WriteWords{.first = 1, .values = {7}});
    unacknowledged.sent(request)->objection_heard = refused;
    unacknowledged.finished(ticket, {.value = Written{1}});
    EXPECT_EQ(counts[Count::vanished_write], 1U);
    EXPECT_EQ(counts[Count::false_success], refused ? 1U : 0U);
  }
}

TEST_F(CommandModelTest, ObjectsToAnXorThatRunsAgainOrAfterAPlainFailure) {
  const auto frame = submit_and_send(WordOp::bit_xor);
  model.finished(ticket, {.error = Error{Errc::no_answer, ""}, .value = Written{}});
  model.ran(*frame, changes_of(wire::Request{request}));
  EXPECT_EQ(counts[Count::ran_unreported], 1U);
  model.ran(*frame, changes_of(wire::Request{request}));
  EXPECT_EQ(counts[Count::ran_twice], 1U);
}

TEST_F(CommandModelTest, ObjectsToAWriteThatNobodyAskedFor) {
  model.sent(request);
  EXPECT_EQ(counts[Count::bad_input_sent], 1U);
}

/// The terminal sends 1, 2, 2, 3; the application gets `delivered`, where 0 is `EventsLost`.
Counts judge_events(std::initializer_list<int> delivered, bool first_vanishes = false) {
  Counts counts;
  EventModel model{counts};
  for (const int entry : {1, 2, 2, 3}) {
    model.sent(NumeralEvent{.entry = entry});
  }
  if (first_vanishes) {
    model.vanished(0);
  }
  for (const int entry : delivered) {
    model.delivered(entry == 0 ? Event{EventsLost{}} : NumeralEvent{.entry = entry});
  }
  model.finish();
  return counts;
}

TEST(EventModelTest, AcceptsOnlyGapsThatAreReportedInTheirPlace) {
  EXPECT_EQ(judge_events({1, 2, 2, 3}).violations(), 0U);
  EXPECT_EQ(judge_events({1, 0, 2, 3}).violations(), 0U);
  EXPECT_EQ(judge_events({1, 2, 3})[Count::silent_loss], 1U);
  EXPECT_EQ(judge_events({0, 1, 2, 3})[Count::silent_loss], 1U);
  EXPECT_EQ(judge_events({1, 2, 2})[Count::silent_loss], 1U);
}

TEST(EventModelTest, ObjectsToRepeatsPhantomsAndDisorder) {
  EXPECT_EQ(judge_events({1, 0, 1, 2, 2, 3})[Count::doubled_event], 1U);
  EXPECT_EQ(judge_events({1, 9, 2, 2, 3})[Count::doubled_event], 1U);
  EXPECT_EQ(judge_events({0, 3, 1})[Count::doubled_event], 1U);
}

TEST(EventModelTest, AVanishedNotificationExcusesOnlyItself) {
  const Counts excused = judge_events({2, 2, 3}, true);
  EXPECT_EQ(excused.violations(), 0U);
  EXPECT_EQ(excused[Count::vanished_notification], 1U);
  EXPECT_EQ(judge_events({2, 3}, true)[Count::silent_loss], 1U);
}

}  // namespace
}  // namespace ptlink::test
