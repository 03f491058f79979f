// No silent loss of input, and the state of the link.

#include "session/backoff.hpp"
#include "session/script.hpp"

namespace ptlink::session {
namespace {

using namespace std::chrono_literals;
using namespace std::string_literals;

using List = std::vector<Event>;

const std::string press_frame = "ST010230130001";
const Event press = TouchEvent{.word = 102, .value = 0x3013, .changed = 1};
const std::string entry_frame = "SN0142000000F0";
const Event entry = NumeralEvent{.entry = 142, .value = {240}};
const Event lost = EventsLost{};
const Event down = LinkEvent{.up = false};
const Event up = LinkEvent{.up = true};

std::string spoiled(const std::string& body) {
  std::string frame = test::summed(body);
  frame[8] = '?';
  return frame;
}

using Events = Script;

TEST_F(Events, ArriveInOrderBetweenThePartsOfAReply) {
  connect();
  const Ticket ticket = submit(ReadWords{.count = 51});
  for (const char byte :
       frames({press_frame, "RM000050" + list(50, "0"), entry_frame, entry_frame, "RM0050011"})) {
    receive({&byte, 1});
  }
  EXPECT_EQ(value<Words>(ticket).size(), 51U);
  EXPECT_EQ(take_events(), (List{press, entry, entry}));
}

TEST_F(Events, ThatWereDamagedComeBackThroughRr) {
  connect();
  reply(entry_frame);
  receive(spoiled(press_frame));
  recover(press_frame);
  EXPECT_EQ(take_events(), (List{entry, lost, press}));
  expect_sent({});
}

TEST_F(Events, AreNotDoubledByTheRepeat) {
  connect();
  reply(press_frame);
  receive("noise\r");
  recover(press_frame);
  EXPECT_EQ(take_events(), (List{press, lost}));

  reply(press_frame);
  EXPECT_EQ(take_events(), List{press});
}

TEST_F(Events, FromBeforeTheLinkAreNotReplayed) {
  connect();
  receive("noise\r");
  recover(press_frame);
  EXPECT_EQ(take_events(), List{lost});
}

TEST_F(Events, FromBeforeTheLinkAreNotReplayedEvenIfTheRepeatIsDamaged) {
  connect();
  receive("noise\r");
  answer_fence();
  receive(spoiled(press_frame));
  answer_fence({"RR1"});
  reply(press_frame);
  answer_fence({"RR1"});
  EXPECT_EQ(take_events(), List{lost});
}

TEST_F(Events, ThatAreTheFirstOnTheLinkComeBackIfTheDamageResemblesThem) {
  connect();
  receive(spoiled(press_frame));
  recover(press_frame);
  EXPECT_EQ(take_events(), (List{lost, press}));
}

TEST_F(Events, ThatCrossRrAreDeliveredOnce) {
  connect();
  receive("noise\r");
  answer_fence();
  reply(press_frame);
  reply(press_frame);
  answer_fence({"RR1"});
  EXPECT_EQ(take_events(), (List{lost, press}));
}

TEST_F(Events, AreNotDoubledWhenATrueSecondOneCrossesRr) {
  connect();
  reply(entry_frame);
  receive("noise\r");
  answer_fence();
  receive(frames({entry_frame, press_frame, press_frame}));
  answer_fence({"RR1"});
  EXPECT_EQ(take_events(), (List{entry, lost, press, lost}));
}

TEST_F(Events, AreNotDoubledWhenDamageSplitsARunOfEqualOnes) {
  connect();
  reply(entry_frame);
  receive("noise\r");
  answer_fence();
  reply(entry_frame);
  receive(spoiled(press_frame) + frames({entry_frame, entry_frame}));
  EXPECT_EQ(take_events(), (List{entry, lost, entry}));
}

TEST_F(Events, ThatLostTheirEndAreNoticedOnAQuietLine) {
  connect();
  receive("\x1BST0102301300010D");
  wait_for_deadline();
  recover(press_frame);
  EXPECT_EQ(take_events(), (List{lost, press}));
}

TEST_F(Events, WithANulInTheirTextAreConfirmedFirst) {
  for (const std::string& truth : {"AB"s, "A\0B"s}) {
    connect();
    reply("SS0210A\0B"s);
    recover("SS0210" + truth);
    EXPECT_EQ(take_events(), (List{lost, StringEvent{210, truth, truth}}));
  }
}

TEST_F(Events, ThatArePaddedWithNulsNeedNoConfirmationAndComeOnce) {
  connect();
  reply("SS0210AB\0\0"s);
  receive("noise\r");
  recover("SS0210AB\0"s);
  EXPECT_EQ(take_events(), (List{StringEvent{210, "AB", "AB\0\0"s}, lost}));
}

TEST_F(Events, ThatCanNeverBeReadAreNotAskedForWithoutEnd) {
  connect();
  reply("SS0010A\rB");
  answer_fence();
  for (int tries = 0; tries < 3; ++tries) {
    reply("SS0010A\rB");
    answer_fence({"RR1"});
  }
  expect_sent({});
}

TEST_F(Events, FromAShortOutageAreReportedLostAndNotReplayedLater) {
  connect();
  reply(entry_frame);
  submit(Ping{});
  wait_for_deadline();
  answer_fence({"PT1"});
  expect_sent({"PT1"});
  reply("PT00");
  EXPECT_EQ(take_events(), (List{entry, lost}));

  receive("noise\r");
  recover(press_frame);
  EXPECT_EQ(take_events(), List{lost});
}

TEST_F(Events, ThatWereAskedForHoldThePortAgainstTheNextProgram) {
  connect();
  receive("noise\r");
  answer_fence();
  const auto repeat_deadline = session().deadline();
  session().closed({Errc::closed, "closed"}, now());
  EXPECT_EQ(session().line().held_until(), repeat_deadline);
}

TEST_F(Events, StopAskingASilentTerminal) {
  connect();
  receive("noise\r");
  for (int tries = 0; tries < 3; ++tries) {
    wait_for_deadline();
  }
  EXPECT_EQ(session().deadline(), std::nullopt);
}

TEST_F(Events, BeyondTheLimitBecomeOneLoss) {
  connect({.link = {.max_events = 2}});
  receive(frames({press_frame, entry_frame, press_frame, press_frame}));
  lose_port();
  EXPECT_EQ(take_events(), (List{press, entry, lost, down}));
  EXPECT_EQ(session().line().counters().lost_events, 3U);
}

using Link = Script;

TEST_F(Link, LossFailsPendingWorkAndReplaysNothing) {
  connect();
  const Ticket pending_write = submit(WriteWords{.values = {1}});
  receive("\x1BST01");
  lose_port();
  EXPECT_EQ(result(pending_write).code(), Errc::link_lost);
  EXPECT_EQ(result(submit(Ping{})).code(), Errc::link_lost);
  EXPECT_EQ(take_events(), (List{down, lost}));

  session().opened(now());
  EXPECT_EQ(take_events(), List{});
  answer_fence();
  expect_sent({"PT1"});
  reply("PT00");
  expect_sent({});
  EXPECT_EQ(take_events(), List{up});
}

TEST_F(Link, HeartbeatNoticesSilenceAndTheReturn) {
  connect({.link = {.retries = 0, .heartbeat = 2s}});
  wait(1999ms);
  expect_sent({});
  wait(1ms);
  expect_sent({"PT1"});
  wait_for_deadline();
  EXPECT_EQ(take_events(), (List{down, lost}));
  EXPECT_TRUE(session().heartbeat_failed());

  wait(2s);
  answer_fence();
  EXPECT_EQ(take_events(), List{up});
}

TEST_F(Link, ReopeningBacksOffUpToTheCap) {
  Backoff backoff;
  for (const auto wait : {100ms, 200ms, 400ms, 800ms, 1600ms, 3200ms, 5000ms, 5000ms}) {
    EXPECT_EQ(backoff.next({}), wait);
  }
  backoff.reset();
  EXPECT_EQ(backoff.next({}), 100ms);
}

TEST_F(Link, QueueIsBounded) {
  connect({.link = {.max_commands = 2}});
  submit(Ping{});
  EXPECT_TRUE(pending(submit(Ping{})));
  EXPECT_EQ(result(submit(Ping{})).code(), Errc::queue_full);
}

TEST_F(Link, IsTracedAndCounted) {
  using Kind = TraceRecord::Kind;
  std::vector<std::pair<Kind, std::string>> records;
  restart({.link = {.trace = [&](const TraceRecord& record) {
             records.emplace_back(record.kind, record.bytes);
           }}});
  receive(test::summed(press_frame) + "x\r");
  EXPECT_THAT(records, testing::ElementsAre(std::pair{Kind::received, test::summed(press_frame)},
                                            std::pair{Kind::damaged, "x\r"},
                                            std::pair{Kind::sent, test::summed("RM95000")}));
  const Counters& counters = session().line().counters();
  EXPECT_EQ(counters.bytes_received, 20U);
  EXPECT_EQ(counters.bytes_sent, 11U);
  EXPECT_EQ(counters.frames_received, 1U);
  EXPECT_EQ(counters.damaged_frames, 1U);
}

}  // namespace
}  // namespace ptlink::session
