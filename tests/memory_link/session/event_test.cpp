// No silent loss of input, and the state of the link.

#include "link/session/reconnection.hpp"
#include "memory_link/session/script.hpp"

namespace ptlink::session {
namespace {

using namespace std::chrono_literals;
using namespace std::string_literals;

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

TEST_F(Events, ThatVanishedLongAgoAreNotReplayed) {
  for (const std::string& damage : {"\xFF"s, std::string(18, '\xFF') + '\r'}) {
    connect();
    reply(entry_frame);
    wait(8s);
    receive(damage);
    wait(1s);
    recover(press_frame);
    EXPECT_EQ(take_events(), (List{entry, lost}));
  }
}

TEST_F(Events, ThatVanishedDuringAnEarlierSilenceAreNotReplayedOnALiveLink) {
  connect();
  reply(entry_frame);
  wait(8s);
  submit(Ping{});
  expect_sent({"PT1"});
  reply("PT00");
  receive(std::string(18, '\xFF') + '\r');
  recover(press_frame);
  EXPECT_EQ(take_events(), (List{entry, lost}));
}

TEST_F(Events, ThatWereDamagedBeyondRecognitionComeBackOnlyIfTheDamageCouldHoldThem) {
  for (const std::size_t size : {1U, 17U}) {
    connect();
    reply(entry_frame);
    wait(900ms);
    receive(std::string(size, '\xFF') + '\r');
    recover(press_frame);
    EXPECT_EQ(take_events(), size == 1 ? (List{entry, lost}) : (List{entry, lost, press}));
  }
}

TEST_F(Events, ThatWereCutByAnOutageAreNotReplayedAfterIt) {
  connect();
  receive(test::summed(press_frame).substr(0, 16));
  for (int timeouts = 0; timeouts < 4; ++timeouts) {
    wait_for_deadline();
  }
  wait(8s);
  take_output();
  receive("\xFF\r");
  recover(press_frame);
  EXPECT_THAT(take_events(), testing::Each(lost));
}

TEST_F(Events, AreReportedLostOnceForAnOutageWhateverItsNoise) {
  connect();
  lose_port();
  List events = take_events();
  for (int round = 0; round < 3; ++round) {
    session().opened(now());
    receive("\xFE\r");
    std::ranges::copy(take_events(), std::back_inserter(events));
    wait_for_deadline();
    lose_port();
  }
  session().opened(now());
  answer_fence();
  std::ranges::copy(take_events(), std::back_inserter(events));
  EXPECT_EQ(events, (List{down, lost, up}));
}

TEST_F(Events, AreReportedLostOnBothSidesOfOneThatEndsASilence) {
  connect();
  submit(Ping{});
  wait_for_deadline();
  reply(entry_frame);
  receive(spoiled(press_frame));
  EXPECT_EQ(take_events(), (List{lost, entry, lost}));
}

TEST_F(Events, ShowARestartWhateverTheTerminalSendsAsItStarts) {
  for (const std::string& sign : {test::summed("PM0111018000"), "\0\r"s, test::summed("ER11")}) {
    connect();
    submit(Ping{});
    wait(800ms);
    take_output();
    receive(sign);
    if (session().line().output().empty()) {
      wait_for_deadline();
    }
    answer_fence();
    const List events = take_events();
    ASSERT_FALSE(events.empty());
    EXPECT_TRUE(std::get<EventsLost>(events.back()).after_silence);
  }
}

TEST_F(Events, TellASilenceThatMayHideARestartFromADamagedReply) {
  for (const bool silence : {true, false}) {
    connect(response_off);
    submit(overwrite);
    const std::string fence = expect_fence({overwrite_frame});
    receive(silence ? "" : spoiled(fence));
    wait_for_deadline();
    answer_fence();
    const List events = take_events();
    ASSERT_EQ(events, List{lost});
    EXPECT_EQ(std::get<EventsLost>(events.front()).after_silence, silence);
  }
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
  reply("PT00");
  answer_fence({"PT1"});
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
  EXPECT_TRUE(session().gave_up());

  wait(2s);
  answer_fence();
  EXPECT_EQ(take_events(), List{up});
}

TEST_F(Link, ReopeningBacksOffUpToTheCap) {
  Reconnection reconnection;
  for (const auto wait : {100ms, 200ms, 400ms, 800ms, 1600ms, 3200ms, 5000ms, 5000ms}) {
    EXPECT_EQ(reconnection.next_delay({}), wait);
  }
  reconnection.reset();
  EXPECT_EQ(reconnection.next_delay({}), 100ms);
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
                                            std::pair{Kind::sent, test::summed("RM98000")}));
  const Counters& counters = session().line().counters();
  EXPECT_EQ(counters.bytes_received, 20U);
  EXPECT_EQ(counters.bytes_sent, 11U);
  EXPECT_EQ(counters.frames_received, 1U);
  EXPECT_EQ(counters.damaged_frames, 1U);
}

}  // namespace
}  // namespace ptlink::session
