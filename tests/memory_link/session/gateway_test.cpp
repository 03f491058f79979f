// What a serial device server adds, keeps and shares.

#include "link/session/reconnection.hpp"
#include "memory_link/session/script.hpp"

namespace ptlink::session {
namespace {

using namespace std::chrono_literals;
using namespace std::string_literals;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

// As ser2net 4.3 on Debian 12 sends them.
const std::string banner =
    "\r\nser2net port tcp,localhost,2000 device serialdev, /dev/ttyS0, 9600n81,local [,9600N81] "
    "(Debian GNU/Linux)\r\n\r\n";
const std::string negotiation =
    "\xFF\xFB\x03\xFF\xFD\x03\xFF\xFB\x01\xFF\xFE\x01\xFF\xFD\x00\xFF\xFB\x00"s;

class BehindAGateway : public Script {
 protected:
  BehindAGateway() {
    behind_gateway = true;
    restart({});
  }

  void trickle(std::string_view bytes) {
    for (const char byte : bytes) {
      receive({&byte, 1});
    }
  }

  const Counters& counters() { return session().line().counters(); }

  std::string loss_message() {
    return reconnection_.explain_loss(session().line(), "reset").what();
  }

 private:
  Reconnection reconnection_;
};

TEST_F(BehindAGateway, TextBeforeTheFirstFrameIsNoDamage) {
  for (const std::string& greeting :
       {banner, "login> "s, "Gerät 3\r\n"s, "MAC address 0080A3B4C5D6\r\n"s}) {
    restart({});
    receive(greeting);
    wait(5s);
    reply(press_frame);
    EXPECT_EQ(take_events(), List{press});
    EXPECT_EQ(counters().damaged_frames, 0U);
    expect_sent({});
  }
}

TEST_F(BehindAGateway, ANotificationThatLostItsStartIsNoGreeting) {
  trickle(banner + test::summed(press_frame).substr(1));
  recover(press_frame);
  EXPECT_EQ(take_events(), (List{lost, press}));
}

TEST_F(BehindAGateway, ASilentTerminalIsNotBlamedOnTheBanner) {
  restart({.link = {.retries = 0}});
  const Ticket ticket = submit(Ping{});
  receive(banner);
  wait_for_deadline();
  EXPECT_EQ(result(ticket).code(), Errc::no_answer);
  EXPECT_EQ(take_events(), (List{down, lost}));
  EXPECT_TRUE(session().gave_up());
}

TEST_F(BehindAGateway, ItsLastWordsAreQuotedAndARivalIsNamed) {
  receive("Port\talready in use\r\n");
  EXPECT_THAT(loss_message(),
              AllOf(HasSubstr(R"(said "Port\x09already in use")"), Not(HasSubstr("competing"))));
  for (int refusals = 0; refusals < 3; ++refusals) {
    restart({});
    receive("\x1B[31mD\xE9j\xE0 vu 12\r");
    EXPECT_THAT(loss_message(),
                AllOf(HasSubstr(R"(said "\e[31mD\xE9j\xE0 vu 12")"), Not(HasSubstr("competing"))));
  }
  connect();
  EXPECT_THAT(loss_message(), Not(HasSubstr("said")));
  EXPECT_THAT(loss_message(), Not(HasSubstr("competing")));

  receive("kicked off, new user is coming\r\n");
  EXPECT_THAT(loss_message(), AllOf(HasSubstr("\"kicked off, new user is coming\""),
                                    HasSubstr("another client is probably competing")));
  lose_port();
  EXPECT_EQ(take_events(), (List{down, lost}));
  wait(2min);
  EXPECT_THAT(loss_message(), Not(HasSubstr("competing")));
}

TEST_F(BehindAGateway, WhatItKeptIsLostOnRequestAndAfterEveryReopening) {
  restart({.skip_old_input = true});
  expect_fence();
  receive(test::summed(press_frame) + spoiled(press_frame));
  answer_fence();
  expect_sent({});
  reply(entry_frame);
  EXPECT_EQ(take_events(), (List{lost, entry}));

  restart({});
  reply(press_frame);
  expect_sent({});
  lose_port();
  session().opened(now());
  expect_fence();
  reply(press_frame);
  EXPECT_EQ(take_events(), (List{press, down, lost}));
  answer_fence();
  reply(entry_frame);
  EXPECT_EQ(take_events(), (List{up, entry}));
}

TEST_F(BehindAGateway, InputIsOldUntilAFenceIsAnsweredHoweverLateItComes) {
  for (const bool remote : {true, false}) {
    behind_gateway = remote;
    restart({.link = {.retries = 0}, .skip_old_input = true});
    wait_for_deadline();
    take_output();
    reply(press_frame);
    if (remote) {
      answer_fence();
    }
    reply(entry_frame);
    EXPECT_EQ(take_events(), remote ? (List{lost, entry}) : (List{lost, press, entry}));
  }
}

TEST_F(BehindAGateway, ATerminalThatReturnsToRunIsAskedAtOnce) {
  restart({.skip_old_input = true});
  expect_fence();
  wait(200ms);
  reply("PM0111018000");
  answer_fence();
  reply(press_frame);
  EXPECT_EQ(take_events(), (List{lost, press}));
}

TEST_F(BehindAGateway, CommandsWaitForANewConnection) {
  connect({.link = {.retries = 0}});
  const Ticket first = submit(ReadWords{.first = 1});
  const Ticket second = submit(ReadWords{.first = 2});
  wait_for_deadline();
  EXPECT_EQ(result(first).code(), Errc::no_answer);
  ASSERT_TRUE(session().gave_up());
  session().suspended(now());
  wait(5s);
  expect_sent({});

  session().opened(now());
  answer_fence();
  expect_sent({"RM90002"});
  reply("RM0002017");
  EXPECT_EQ(value<Words>(second), Words{7});
}

TEST_F(BehindAGateway, ThePortIsHeldUntilTheLastFrameIsAnswered) {
  connect(response_on);
  EXPECT_LE(session().line().held_until(), now());
  submit(WriteWords{.values = Words(50, 0xFFFF)});
  session().closed({Errc::closed, "closed"}, now());
  EXPECT_GT(session().line().held_until(), now() + wire_time({}, 262));
  reply(entry_frame);
  EXPECT_GT(session().line().held_until(), now());
  reply("WM00");
  EXPECT_LE(session().line().held_until(), now());
}

TEST_F(BehindAGateway, TelnetIsReadRightlyAndNeverGetsTheByteThatItWouldChange) {
  const Ticket read = submit(ReadRawStrings{.first = 3});
  const Ticket write = submit(WriteBatch{{overwrite, WriteString{.text = "Haÿ les"}}});
  trickle(negotiation + banner);
  answer_fence();
  expect_sent({"RS1000301"});
  std::string frame = test::summed("RS0003a\xFF!");
  trickle(frame.insert(frame.find('\xFF'), "\xFF\xF1\xFF") + '\0');
  EXPECT_EQ(value<std::vector<std::string>>(read), std::vector{"a\xFF!"s});
  EXPECT_EQ(result(write).code(), Errc::telnet_mode);
  expect_sent({});
  EXPECT_EQ(counters().telnet_commands, 7U);
  EXPECT_EQ(counters().damaged_frames, 0U);
}

TEST_F(BehindAGateway, NoiseIsNotTakenForTelnet) {
  receive("\xFF\xFE\xF8\r");
  EXPECT_EQ(counters().bytes_received, 4U);
  EXPECT_EQ(take_events(), List{lost});
  connect();
  receive(negotiation);
  EXPECT_EQ(counters().telnet_commands, 0U);

  behind_gateway = false;
  restart({});
  receive(negotiation);
  EXPECT_EQ(counters().telnet_commands, 0U);
}

using TwoHosts = BehindAGateway;

TEST_F(TwoHosts, AfterAForeignReplyAnAcknowledgementNeedsACleanFence) {
  connect({.link = {.retries = 0}, .response = ResponseSwitch::on});
  reply("RM0777011");
  const Ticket refused = submit(overwrite);
  answer_fence();
  reply("WM00");
  reply("ER03");
  answer_fence({overwrite_frame});
  EXPECT_EQ(result(refused).code(), Errc::another_host);
  EXPECT_THAT(result(refused).error->what(), HasSubstr("only one client"));

  const Ticket accepted = submit(overwrite);
  reply("RM0777011");
  reply("WM00");
  EXPECT_TRUE(pending(accepted));
  answer_fence({overwrite_frame});
  EXPECT_EQ(value<Written>(accepted).confirmed, 1);
}

TEST_F(TwoHosts, AReplyAheadOfTheFirstFenceMakesOneWriteCareful) {
  restart(response_on);
  const Ticket first = submit(overwrite);
  reply("RM0777011");
  answer_fence();
  reply("WM00");
  answer_fence({overwrite_frame});
  EXPECT_EQ(value<Written>(first).confirmed, 1);
  EXPECT_EQ(counters().foreign_replies, 0U);
  submit(overwrite);
  expect_sent({overwrite_frame});
}

TEST_F(TwoHosts, TheFirstWriteFindsOutWithNoEarlierSign) {
  connect();
  const Ticket ticket = submit(overwrite);
  reply("WM00");
  reply("ER03");
  answer_fence({overwrite_frame});
  reply("ER03");
  answer_fence({overwrite_frame});
  EXPECT_EQ(result(ticket).code(), TerminalError::out_of_range);
  EXPECT_THAT(result(ticket).error->what(), HasSubstr("another host"));
}

TEST_F(TwoHosts, AForeignRefusalNeverMakesAnXorRunTwice) {
  connect(response_on);
  reply("WN00");
  const Ticket ticket = submit(toggle);
  answer_fence();
  reply("ER10");
  answer_fence({toggle_frame});
  EXPECT_EQ(result(ticket).code(), Errc::outcome_unknown);
}

TEST_F(TwoHosts, AWriteThatDrawsNoAcknowledgementRunsOutOfTries) {
  connect(response_on);
  reply("WN00");
  const Ticket ticket = submit(overwrite);
  answer_fence();
  for (int tries = 0; tries < 3; ++tries) {
    answer_fence({overwrite_frame});
  }
  EXPECT_EQ(result(ticket).code(), Errc::no_answer);
}

}  // namespace
}  // namespace ptlink::session
