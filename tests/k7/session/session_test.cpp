// Plays the PLCs and the clock by hand.

#include "k7/session/session.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ptlink/k7/sim.hpp>

#include "k7/codec/fields.hpp"
#include "k7/frames.hpp"

namespace ptlink::k7 {
namespace {

using namespace std::chrono_literals;
using detail::Cancellation;
using detail::Ticket;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Read word(int index, int station = 0) {
  return {.station = station, .first = {.index = index}};
}

/// A fence that reads word `index` that many times, and its reply.
std::string fence(int blocks, int index = 1, int station = 0) {
  std::string text = fmt::format("{:02X}RSS{:02X}", station, blocks);
  for (int block = 0; block < blocks; ++block) {
    text += fmt::format("06%MW{:03}", index);
  }
  return text;
}

std::string fence_reply(int blocks) {
  std::string text = fmt::format("00RSS{:02X}", blocks);
  for (int block = 0; block < blocks; ++block) {
    text += "020000";
  }
  return text;
}

/// Frames are written as "00RSS0106%MW001": station, opcode and body.
class K7Session : public testing::Test {
 protected:
  K7Session() { start({}); }

  /// The fences read their address twice, then three times, and so on.
  void start(const Options& options) {
    session.emplace(options, 0);
    session->opened(now);
  }

  /// Leaves nothing in doubt at the station.
  void connect(int station = 0) {
    submit(word(0, station));
    serve();
    EXPECT_FALSE(outcome().error);
  }

  Ticket submit(AnyCommand command) {
    session->submit(Ticket{++tickets}, std::move(command), now);
    return Ticket{tickets};
  }

  /// The request that has gone out since the last call, if any.
  std::string sent() {
    const std::string frame = std::exchange(session->line().output(), {});
    return frame.empty() ? "" : text_of(decode(frame).value());
  }

  static std::string text_of(const Message& message) {
    return hex_field(static_cast<std::size_t>(message.station)) + to_string(message.opcode) +
           message.body;
  }

  static std::string frame_of(Message::Kind kind, std::string_view text) {
    Message message = decode(bytes_of("<ACK>" + std::string{text} + "<ETX>")).value();
    message.kind = kind;
    message.checksum = true;
    return encode(message);
  }

  void receive(std::string_view bytes) { session->received(bytes, now); }
  void ack(std::string_view text) { receive(frame_of(Message::Kind::ack, text)); }
  void nak(std::string_view text) { receive(frame_of(Message::Kind::nak, text)); }

  void time_out() {
    now = session->deadline().value();
    session->tick(now);
  }

  /// Lets the simulated PLCs answer until nothing is sent, and returns the requests.
  std::vector<std::string> serve() {
    std::vector<std::string> requests;
    while (!session->line().output().empty()) {
      device->receive(session->line().output(), now);
      requests.push_back(sent());
      for (const sim::Output& reply : device->take_output()) {
        now += 20ms;
        receive(reply.bytes);
      }
    }
    return requests;
  }

  StationJob::Outcome outcome() { return session->take_finished().value().outcome; }
  Values values() { return std::get<Values>(outcome().value); }
  bool all_pending() { return !session->take_finished(); }

  std::vector<bool> link_events() {
    std::vector<bool> states;
    while (const auto event = session->take_event()) {
      states.push_back(std::get<LinkEvent>(*event).up);
    }
    return states;
  }

  session::TimePoint now = session::TimePoint{} + 1h;
  std::optional<Session> session;
  std::uint64_t tickets = 0;
  sim::Plc plc{{.stations = {0, 1}}};
  sim::Plc* device = &plc;
};

TEST_F(K7Session, PaysForTwoFencesAfterOpeningAndNoneLater) {
  submit(word(1));
  submit(Write{.first = {.index = 2}, .values = {5}});
  submit(ReadStatus{});
  EXPECT_THAT(serve(), ElementsAre("00RSS0206%MW00106%MW001", fence(3), "00RSS0106%MW001",
                                   "00WSS0106%MW0020005", "00RST"));
  EXPECT_EQ(session->line().counters().fences, 2);
  EXPECT_FALSE(session->deadline());
}

TEST_F(K7Session, TakesNoReplyThatThePortsLastUserIsOwed) {
  submit(word(1));
  EXPECT_EQ(sent(), fence(2));
  ack(fence_reply(2));
  EXPECT_EQ(sent(), fence(3));
  ack("00RSS0102DEAD");
  ack(fence_reply(2));
  EXPECT_EQ(sent(), "");
  ack(fence_reply(3));
  EXPECT_EQ(sent(), "00RSS0106%MW001");
  ack("00RSS01020001");
  EXPECT_THAT(values(), ElementsAre(1));
}

TEST_F(K7Session, DropsALateReplyOrNakOfTheSameKind) {
  for (const bool refused : {false, true}) {
    start({.link = {.retries = 0}});
    connect();
    submit(word(1));
    submit(word(2));
    EXPECT_EQ(sent(), "00RSS0106%MW001");
    time_out();
    EXPECT_EQ(outcome().code(), Errc::no_answer);
    EXPECT_EQ(sent(), fence(4, 2));
    refused ? nak("00RSS7132") : ack("00RSS01020001");
    EXPECT_TRUE(all_pending());
    ack(fence_reply(4));
    EXPECT_EQ(serve().back(), "00RSS0106%MW002");
    EXPECT_THAT(values(), ElementsAre(0));
  }
}

TEST_F(K7Session, IsNotFooledByTheSecondReplyToARepeatedFence) {
  start({.link = {.retries = 5}});
  connect();
  submit(ReadList{.addresses = std::vector(4, Address{.index = 1})});
  EXPECT_EQ(sent(), fence(4));
  time_out();
  EXPECT_EQ(sent(), fence(4));
  time_out();
  EXPECT_EQ(sent(), fence(4));
  ack(fence_reply(4));
  EXPECT_EQ(sent(), fence(5));
  ack(fence_reply(4));
  ack(fence_reply(4));
  EXPECT_TRUE(all_pending());
  EXPECT_EQ(sent(), "");
  ack(fence_reply(5));
  EXPECT_EQ(sent(), fence(4));
}

TEST_F(K7Session, FencesAStatusRequestWithTheLastAddress) {
  connect();
  submit(ReadStatus{});
  EXPECT_EQ(sent(), "00RST");
  time_out();
  EXPECT_THAT(serve(), ElementsAre(fence(4, 0), "00RST"));
  EXPECT_EQ(std::get<Status>(outcome().value).cpu, "K80S");
}

TEST_F(K7Session, NeedsNoFenceAheadOfARequestThatLooksUnlikeTheOneInDoubt) {
  start({.link = {.retries = 0}});
  connect();
  submit(ReadStatus{});
  submit(word(1));
  submit(ReadStatus{});
  EXPECT_EQ(sent(), "00RST");
  time_out();
  EXPECT_THAT(serve(), ElementsAre("00RSS0106%MW001", "00RST"));
}

TEST_F(K7Session, WorksWithAPlcThatIgnoresStatusRequestsAndEmptyMonitors) {
  sim::Plc xgb{{.ignores_status = true, .ignores_empty_monitor = true}};
  device = &xgb;
  start({.link = {.heartbeat = 5s}});
  connect();
  const Monitor monitor{.read = word(5)};
  submit(monitor);
  serve();
  EXPECT_THAT(values(), ElementsAre(0));
  xgb.power_cycle(now);
  submit(monitor);
  EXPECT_THAT(serve(), ElementsAre("00Y00"));
  time_out();
  EXPECT_THAT(serve(), ElementsAre("00X00RSS0106%MW005", "00Y00"));
  EXPECT_THAT(values(), ElementsAre(0));
  time_out();
  EXPECT_THAT(serve(), ElementsAre("00RSS0106%MW005")) << "the heartbeat";

  submit(ReadStatus{});
  for (int tries = 0; tries < 3; ++tries) {
    EXPECT_EQ(serve().back(), "00RST");
    time_out();
  }
  EXPECT_THAT(outcome().error.value().what(),
              HasSubstr("no answer to RST; check that the PLC has this command"));
  EXPECT_THAT(link_events(), IsEmpty());
}

TEST_F(K7Session, GetsPastFencesThatAreAllRefused) {
  for (const std::string code : {"7132", "2232"}) {
    for (const int count : {1, 2}) {
      start({});
      submit(Read{.first = {.index = 999}, .count = count});
      sent();
      time_out();
      std::optional<Session::Finished> finished;
      for (int frames = 0; frames < 30 && !(finished = session->take_finished()); ++frames) {
        nak(sent().substr(0, 5) + code);
      }
      EXPECT_EQ(nak_code(finished.value().outcome.code()), std::stoi(code, nullptr, 16));
    }
  }
}

TEST_F(K7Session, DoubtsOneUnexplainedNakOfAFence) {
  connect();
  submit(Write{.values = {1}});
  sent();
  time_out();
  EXPECT_EQ(sent(), fence(4, 0));
  nak("00RSSFFFF");
  EXPECT_EQ(sent(), fence(4, 0));
  nak("00RSSFFFF");
  EXPECT_EQ(sent(), "00WSS0106%MW0000001");
}

TEST_F(K7Session, FencesAfterANakSinceTheTrueReplyMayFollow) {
  connect();
  submit(word(1));
  submit(word(2));
  sent();
  nak("00RSS7132");
  EXPECT_EQ(outcome().code(), PlcError::out_of_range);
  ack("00RSS0102DEAD");
  EXPECT_THAT(serve(), ElementsAre(fence(4, 2), "00RSS0106%MW002"));
  EXPECT_THAT(values(), ElementsAre(0));
}

TEST_F(K7Session, PassesOnAnUnexplainedNakOnceItComesAgain) {
  connect();
  submit(Write{.values = {1}});
  sent();
  nak("00WSS0000");
  EXPECT_EQ(sent(), fence(4, 0));
  ack(fence_reply(4));
  EXPECT_EQ(sent(), "00WSS0106%MW0000001");
  nak("00WSS0000");
  EXPECT_EQ(nak_code(outcome().code()), 0);
}

TEST_F(K7Session, IgnoresOtherStationsEchoesAndRepliesWithoutABcc) {
  connect();
  submit(word(1));
  receive(std::exchange(session->line().output(), {}));
  ack("01RSS0102DEAD");
  EXPECT_EQ(session->line().counters().damaged_frames, 0);
  receive(bytes_of("<ACK>00RSS0102DEAD<ETX>"));
  EXPECT_TRUE(all_pending());
}

TEST_F(K7Session, RetriesADamagedReplyWithoutWaitingForTheTimeout) {
  connect();
  submit(word(1));
  sent();
  receive(bytes_of("<ACK>00rSS0102DEAD<ETX>00"));
  EXPECT_THAT(serve(), ElementsAre(fence(4), "00RSS0106%MW001"));
  EXPECT_THAT(values(), ElementsAre(0));
  EXPECT_EQ(session->line().counters().timeouts, 0);
  EXPECT_EQ(session->line().counters().retries, 1);
}

TEST_F(K7Session, AllowsWireTimeButNoMoreForNoise) {
  start({.serial = {.baud = 1200}, .link = {.retries = 0}});
  connect();
  submit(Read{.count = 60});
  const auto deadline = now + 1s + wire_time({.baud = 1200}, 19 + 253);
  now += 900ms;
  receive("noise");
  EXPECT_EQ(session->deadline(), deadline);
  time_out();
  EXPECT_EQ(outcome().code(), Errc::damaged_reply);
}

TEST_F(K7Session, KeepsTheGapBetweenFrames) {
  start({.link = {.gap = 30ms}});
  submit(word(1));
  EXPECT_THAT(serve(), ElementsAre(fence(2)));
  EXPECT_EQ(session->deadline(), now + 30ms);
  time_out();
  EXPECT_EQ(sent(), fence(3));
}

TEST_F(K7Session, SaysWhatToCheckWhenNothingAnswers) {
  submit(word(1, 9));
  for (int tries = 0; tries < 3; ++tries) {
    EXPECT_EQ(sent(), fence(2, 1, 9));
    time_out();
  }
  const Error error = outcome().error.value();
  EXPECT_EQ(error.code(), Errc::no_answer);
  EXPECT_THAT(error.what(), HasSubstr("reading %MW1 of station 9: no answer to RSS, a read that"));
  EXPECT_THAT(error.what(), HasSubstr("station number, the line settings (9600 8N1"));
  EXPECT_THAT(link_events(), ElementsAre(false));
}

TEST_F(K7Session, SaysHowMuchOfAFailedWriteIsConfirmed) {
  submit(Write{.first = {.index = 100}, .values = Values(100, 7)});
  serve();
  const StationJob::Outcome failed = outcome();
  EXPECT_EQ(failed.code(), PlcError::out_of_range);
  EXPECT_EQ(std::get<Written>(failed.value).confirmed, 59);
  EXPECT_EQ(failed.error->confirmed(), 59);
}

TEST_F(K7Session, LetsALongReadGiveWayButNotALongWrite) {
  connect();
  submit(Read{.count = 62});
  submit(Write{.first = {.width = Width::bit}, .values = Values(17, 1)});
  submit(word(9));
  using testing::StartsWith;
  EXPECT_THAT(serve(), ElementsAre("00RSB06%MW0003C", StartsWith("00WSS10"), StartsWith("00WSS01"),
                                   "00RSS0106%MW009", "00RSB06%MW06002"));
}

TEST_F(K7Session, WaitsOutTheReplyToACancelledRequest) {
  connect();
  const Ticket write = submit(Write{.values = {1}});
  submit(Write{.values = {2}});
  sent();
  session->cancel(write, Cancellation::harmless, now);
  EXPECT_TRUE(all_pending());
  session->cancel(write, Cancellation::always, now);
  EXPECT_EQ(outcome().code(), std::errc::operation_canceled);
  EXPECT_EQ(sent(), "");
  ack("00WSS");
  EXPECT_TRUE(all_pending());
  EXPECT_EQ(sent(), "00WSS0106%MW0000002");
}

TEST_F(K7Session, RegistersAMonitorOnceAndAgainWhenItIsForgotten) {
  connect();
  const Monitor monitor{.number = 2, .read = word(5)};
  submit(monitor);
  submit(monitor);
  EXPECT_THAT(serve(), ElementsAre("00X02RSS0106%MW005", "00Y02", "00Y02"));
  plc.power_cycle(now);
  submit(monitor);
  EXPECT_THAT(serve(), ElementsAre("00Y02", "00X02RSS0106%MW005", "00Y02"));
  for (int run = 0; run < 3; ++run) {
    EXPECT_THAT(values(), ElementsAre(0));
  }
  EXPECT_EQ(session->line().counters().retries, 0);
}

TEST_F(K7Session, DoesNotBlameTheCableIfOnlyTheMonitorsRunGoesUnanswered) {
  connect();
  submit(Monitor{.read = word(5)});
  for (int tries = 0; tries < 3; ++tries) {
    EXPECT_EQ(sent(), "00X00RSS0106%MW005");
    ack("00X00");
    EXPECT_EQ(sent(), "00Y00");
    time_out();
  }
  EXPECT_THAT(outcome().error.value().what(), HasSubstr("since it answers others"));
  EXPECT_THAT(link_events(), testing::IsEmpty());
}

TEST_F(K7Session, TrustsNoMonitorThatAnotherMayHaveReplaced) {
  connect();
  const Monitor monitor{.read = word(5)};
  submit(monitor);
  serve();
  const Ticket rival = submit(Monitor{.read = word(6)});
  EXPECT_EQ(sent(), "00X00RSS0106%MW006");
  session->cancel(rival, Cancellation::always, now);
  time_out();
  submit(monitor);
  EXPECT_THAT(serve(), ElementsAre(fence(4, 5), "00X00RSS0106%MW005", "00Y00"));

  session->closed({Errc::link_lost, "lost"}, now);
  session->opened(now);
  submit(monitor);
  EXPECT_THAT(serve(), ElementsAre(fence(5, 5), fence(6, 5), "00RSS0106%MW005",
                                   "00X00RSS0106%MW005", "00Y00"));
  EXPECT_THAT(link_events(), ElementsAre(false, true));
}

TEST_F(K7Session, GivesUpOnAMonitorThatThePlcNeverRuns) {
  connect();
  submit(Monitor{});
  for (int tries = 0; tries < 2; ++tries) {
    ack("00X00");
    nak("00Y000090");
  }
  EXPECT_EQ(outcome().code(), PlcError::monitor_not_registered);
}

TEST_F(K7Session, SpreadsALongMonitorOverSeveralNumbers) {
  connect();
  plc.set(0, {.index = 61}, 9);
  submit(Monitor{.number = 3, .read = Read{.count = 62}});
  EXPECT_THAT(serve(), ElementsAre("00X03RSB06%MW0003C", "00Y03", "00X04RSB06%MW06002", "00Y04"));
  EXPECT_EQ(values().at(61), 9);
}

TEST_F(K7Session, LeavesHalfTheLineToAStationThatAnswersHoweverManyAreSilent) {
  connect(1);
  for (int job = 0; job < 100; ++job) {
    submit(word(0, 10 + job % 5));
  }
  // Like a coroutine, this caller has one command at a time.
  const auto end = now + 60s;
  int reads = 0;
  for (Ticket ticket = submit(word(0, 1)); now < end;) {
    serve();
    const auto finished = session->take_finished();
    if (!finished) {
      time_out();
    } else if (finished->ticket == ticket) {
      ++reads;
      ticket = submit(word(0, 1));
    }
  }
  EXPECT_GT(reads * 20ms, 25s);
  EXPECT_GT(session->line().counters().timeouts, 25) << "the silent ones are still tried";
  EXPECT_THAT(link_events(), IsEmpty());
}

TEST_F(K7Session, SendsTheHeartbeatToAStationThatMayAnswer) {
  start({.link = {.retries = 0, .heartbeat = 5s}});
  time_out();
  EXPECT_EQ(sent(), "");
  connect(0);
  connect(1);
  plc.set_silent(1, true);
  time_out();
  EXPECT_THAT(serve(), ElementsAre("01RSS0106%MW000"));
  time_out();
  EXPECT_FALSE(session->gave_up()) << "one dead station must not cost the others their connection";
  time_out();
  EXPECT_THAT(serve(), ElementsAre("00RSS0106%MW000"));
  EXPECT_THAT(link_events(), IsEmpty());

  plc.set_silent(0, true);
  time_out();
  time_out();
  EXPECT_THAT(link_events(), ElementsAre(false));
}

}  // namespace
}  // namespace ptlink::k7
