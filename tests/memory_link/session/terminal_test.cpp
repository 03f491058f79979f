// Terminals that behave in the other ways that the manuals allow.

#include "memory_link/session/script.hpp"

namespace ptlink::session {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

using OtherTerminals = Script;

TEST_F(OtherTerminals, WithNoPingAreAskedForAWordInstead) {
  restart({.link = {.retries = 0}});
  const Ticket first = submit(Ping{});
  answer_fence();
  for (int tries = 0; tries < 2; ++tries) {
    EXPECT_TRUE(pending(first));
    reply("ER01");
    answer_fence({"PT1"});
  }
  EXPECT_FALSE(result(first).error);

  const Ticket second = submit(Ping{});
  EXPECT_TRUE(pending(second));
  answer_fence();
  EXPECT_FALSE(result(second).error);
}

TEST_F(OtherTerminals, ThatHaveAnsweredAPingAreNotSoSoonTakenToLackIt) {
  connect({.link = {.retries = 0}});
  submit(Ping{});
  expect_sent({"PT1"});
  reply("PT00");
  for (const bool believed : {false, true}) {
    const Ticket ticket = submit(Ping{});
    for (int tries = 0; tries < 2; ++tries) {
      reply("ER01");
      answer_fence({"PT1"});
    }
    EXPECT_EQ(!result(ticket).error, believed);
  }
}

TEST_F(OtherTerminals, LackACommandOnlyIfTheySaySoTwice) {
  for (const bool twice : {false, true}) {
    connect({.link = {.retries = 0}});
    const Ticket ticket = submit(ReadBits{});
    reply("ER01");
    answer_fence({"RB90000"});
    reply(twice ? "ER01" : "RB0000010001");
    if (twice) {
      answer_fence({"RB90000"});
    }
    EXPECT_EQ(result(ticket).code() == TerminalError::unknown_command, twice);
    EXPECT_EQ(session().line().counters().unknown_commands, twice ? 1U : 0U);
  }
}

TEST_F(OtherTerminals, ThatAnswerAllButThePingOutsideRunAreSaidToAndKeepTheLinkUp) {
  connect({.link = {.heartbeat = 2s}});
  const Ticket ticket = submit(Ping{});
  wait_for_deadline();
  for (int tries = 0; tries < 3; ++tries) {
    answer_fence({"PT1"});
  }
  EXPECT_EQ(result(ticket).code(), Errc::no_answer);
  EXPECT_THAT(result(ticket).error->what(), HasSubstr("RUN mode"));
  EXPECT_EQ(take_events(), List{lost});

  wait(2s);
  for (int tries = 0; tries < 3; ++tries) {
    answer_fence({"PT1"});
  }
  expect_sent({});
  EXPECT_EQ(take_events(), List{});
  EXPECT_FALSE(session().gave_up());
}

class BusyTerminals : public Script {
 protected:
  // Returns how long after the end of the write its fence went out.
  Duration pause_behind_write() {
    const std::string sent = take_output();
    EXPECT_TRUE(sent.starts_with(test::summed(overwrite_frame)));
    if (sent != test::summed(overwrite_frame)) {
      session().line().output() = sent.substr(test::summed(overwrite_frame).size());
      return {};
    }
    const TimePoint end = now() + wire_time({}, sent.size());
    wait_for_deadline();
    return now() - end;
  }

  void drop_fence() {
    take_output();
    wait_for_deadline();
    answer_fence();
  }
};

TEST_F(BusyTerminals, GetLongerPausesWithoutUsingUpTries) {
  connect({.link = {.retries = 1}, .response = ResponseSwitch::off});
  const Ticket ticket = submit(overwrite);
  for (const Duration pause : {0ms, 50ms, 200ms}) {
    EXPECT_EQ(pause_behind_write(), pause);
    drop_fence();
  }
  EXPECT_EQ(pause_behind_write(), 800ms);
  answer_fence();
  EXPECT_EQ(value<Written>(ticket).confirmed, 1);
}

TEST_F(BusyTerminals, ThatAreSlowerStillDrawAdviceOnTheGap) {
  connect(response_off);
  const Ticket ticket = submit(overwrite);
  for (int tries = 0; tries < 5; ++tries) {
    pause_behind_write();
    drop_fence();
  }
  pause_behind_write();
  wait_for_deadline();
  EXPECT_THAT(result(ticket).error->what(), HasSubstr("--gap"));
}

TEST_F(BusyTerminals, AreToldFromNoiseByTryingWithoutThePauseAgain) {
  connect(response_off);
  submit(overwrite);
  for (const int trial : {8, 64}) {
    EXPECT_EQ(pause_behind_write(), 0ms);
    drop_fence();
    for (int write = 0; write < trial; ++write) {
      EXPECT_EQ(pause_behind_write(), 50ms);
      answer_fence();
      submit(overwrite);
    }
  }
  EXPECT_EQ(pause_behind_write(), 0ms);
}

TEST_F(BusyTerminals, ThatAcknowledgeFirstGetThePauseAheadOfTheNextRequest) {
  connect(response_on);
  const Ticket ticket = submit(WriteBatch{{overwrite, overwrite, overwrite}});
  reply("WM00");
  drop_fence();
  expect_sent({overwrite_frame});
  reply("WM00");
  wait(49ms);
  expect_sent({});
  wait(1ms);
  expect_sent({overwrite_frame});
  reply("WM00");
  EXPECT_EQ(value<Written>(ticket).confirmed, 3);
}

TEST_F(BusyTerminals, NeedNotAnswerTheFenceIfTheyAcknowledge) {
  connect({.link = {.retries = 0}});
  const Ticket ticket = submit(overwrite);
  reply("WM00");
  wait_for_deadline();
  EXPECT_EQ(value<Written>(ticket).confirmed, 1);
  expect_fence({overwrite_frame});
}

}  // namespace
}  // namespace ptlink::session
