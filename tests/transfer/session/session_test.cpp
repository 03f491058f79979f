// The session on a sound line.

#include <gmock/gmock.h>

#include "support/errors.hpp"
#include "transfer/session/rig.hpp"

namespace ptlink::transfer {
namespace {

using namespace std::chrono_literals;
using test::framed;
using test::negated;
using test::TransferRig;
using testing::ElementsAre;
using testing::HasSubstr;
using Device = sim::TransferTerminalOptions;

constexpr auto enter = "\x1Bx";
constexpr auto acknowledge = "\x1B}83\r";
constexpr auto leave = "\x1By87\r";

TEST(TransferSession, WritesAScreenAsTheManualDraws) {
  TransferRig rig;
  Bytes bytes(125, 0x11);
  const auto outcome =
      rig.run(WriteItems{.items = {{.number = 250, .bytes = bytes}}, .verify = false});
  EXPECT_EQ(outcome.value.confirmed, 1);
  EXPECT_THAT(rig.sent,
              ElementsAre(enter, negated("rFA007D"), negated("z7C" + std::string(248, '1')),
                          negated("z021100"), leave));
}

TEST(TransferSession, ReadsAScreenAsTheManualDrawsTwice) {
  TransferRig rig{{.model = Model::nt600m}, {.model = Model::nt600m}};
  const Item screen{.number = 762, .bytes = test::sample_bytes(301, 1)};
  rig.terminal.store({screen});
  EXPECT_EQ(rig.run(ReadScreen{.number = 762}).value, screen);
  const std::string request = framed("s02FAA4");
  EXPECT_THAT(rig.sent,
              ElementsAre(enter, request, acknowledge, leave, enter, request, acknowledge, leave));
}

TEST(TransferSession, ReadsTypedHistoryWithoutAcknowledging) {
  TransferRig rig{{.model = Model::nt600m}, {.model = Model::nt600m}};
  rig.terminal.show(3, "START");
  rig.terminal.show(1000, "OVERHEAT");
  rig.terminal.show(1000, "OVERHEAT");
  const HistoryRecord start{.screen = 3, .count = 1, .message = "START" + std::string(19, ' ')};
  const HistoryRecord heat{
      .screen = 1000, .count = 2, .message = "OVERHEAT" + std::string(16, ' ')};
  EXPECT_THAT(rig.run(ReadHistory{.order = HistoryOrder::frequency}).value,
              ElementsAre(heat, start));
  EXPECT_THAT(rig.sent, ElementsAre(enter, framed("u556"), leave, enter, framed("u556"), leave));
  EXPECT_THAT(rig.run(ReadHistory{}).value, ElementsAre(start, testing::_, heat));
}

TEST(TransferSession, TakesALastPacketWithoutItsPad) {
  TransferRig rig;
  rig.terminal.store({{.number = 1, .bytes = {1, 2, 3}}});
  rig.terminal.show(7);
  rig.to_host = [](const std::string& frame, int /*exchange*/) {
    if (frame.starts_with("\x1Bz1C")) {
      return negated("z1B" + frame.substr(4, 54));
    }
    return frame[1] == 'z' ? negated("z03010203") : frame;
  };
  EXPECT_EQ(rig.run(ReadScreen{}).value.value().bytes, (Bytes{1, 2, 3}));
  EXPECT_EQ(rig.run(ReadHistory{}).value.at(0).screen, 7);
}

using Reading =
    std::tuple<Device::Acknowledgement, Device::DataEnd, Device::Missing, Acknowledgement>;

class EveryReading : public testing::TestWithParam<Reading> {
 protected:
  static Device device() {
    return {.acknowledgement = std::get<0>(GetParam()),
            .data_end = std::get<1>(GetParam()),
            .missing = std::get<2>(GetParam())};
  }

  TransferRig rig{device(), {.acknowledgement = std::get<3>(GetParam())}};
};

INSTANTIATE_TEST_SUITE_P(
    TransferSession, EveryReading,
    testing::Combine(testing::Values(Device::Acknowledgement::per_item,
                                     Device::Acknowledgement::per_packet,
                                     Device::Acknowledgement::at_end),
                     testing::Values(Device::DataEnd::end_frame, Device::DataEnd::silence),
                     testing::Values(Device::Missing::end_frame, Device::Missing::refusal,
                                     Device::Missing::silence),
                     testing::Values(Acknowledgement::per_item, Acknowledgement::per_packet)));

TEST_P(EveryReading, ReadsAllThereIs) {
  const std::vector<Item> items = test::sample_items(10, 3);
  rig.terminal.store(items);
  rig.terminal.show(3);
  rig.terminal.show(6);
  EXPECT_EQ(rig.run(ReadBackup{}).value.items, items);
  EXPECT_EQ(rig.run(ReadScreen{.number = 9}).value, items[2]);
  EXPECT_EQ(rig.run(ReadData{.kind = ItemKind::memory_tables}).value, items.back());
  EXPECT_EQ(rig.run(ReadHistory{}).value.size(), 2U);
  EXPECT_EQ(rig.session.line().counters().retries, 0U);
  EXPECT_TRUE(rig.terminal.running());
  EXPECT_EQ(rig.terminal.timeouts(), 0);
}

TEST_P(EveryReading, FindsNothingWhereThereIsNothing) {
  const auto backup = rig.run(ReadBackup{});
  EXPECT_EQ(backup.code(), std::error_code{});
  EXPECT_EQ(backup.value.items, rig.terminal.items());
  const auto screen = rig.run(ReadScreen{});
  EXPECT_FALSE(screen.error || screen.value);
  const auto history = rig.run(ReadHistory{});
  EXPECT_TRUE(!history.error && history.value.empty());
}

TEST_P(EveryReading, WritesUnlessItWaitsForWhatNeverComes) {
  const std::vector<Item> items = test::sample_items(10);
  const auto outcome = rig.run(WriteBackup{.backup = {.items = items}});
  if (std::get<3>(GetParam()) == Acknowledgement::per_packet &&
      device().acknowledgement != Device::Acknowledgement::per_packet) {
    EXPECT_EQ(outcome.code(), Errc::no_answer);
    EXPECT_EQ(outcome.value.confirmed, 2);  // Those of one packet.
  } else {
    EXPECT_EQ(outcome.value.confirmed, 13);
    EXPECT_EQ(rig.terminal.items(), items);
  }
  EXPECT_TRUE(rig.terminal.running());
}

TEST(TransferSession, CopesWithALengthThatCountsThePad) {
  TransferRig rig{{.length_counts_pad = true}};
  EXPECT_FALSE(rig.run(WriteItems{.items = {{.number = 1, .bytes = {1, 2, 3}}}}).error);
  EXPECT_EQ(rig.run(ReadScreen{}).value.value().bytes, (Bytes{1, 2, 3, 0}));
}

TEST(TransferSession, KeepsTheTerminalsLimitsOnTheSlowestLine) {
  const SerialSettings slow{.baud = 1200};
  TransferRig rig{{.data_end = Device::DataEnd::silence, .baud = slow.baud},
                  {.serial = slow, .link = {.timeout = 30s, .gap = 2s}},
                  {.serial = slow, .paced = true}};
  std::vector<Item> items = test::sample_items(2);
  items.front().bytes = test::sample_bytes(5000, 1);
  EXPECT_FALSE(rig.run(WriteItems{.items = items}).error);
  EXPECT_EQ(rig.run(ReadBackup{}).value.items, items);
  EXPECT_EQ(rig.terminal.timeouts(), 0);
  EXPECT_EQ(rig.session.line().counters().retries, 0U);
}

TEST(TransferSession, DeadlinesAllowForWireTime) {
  const SerialSettings slow{.baud = 1200};
  TransferRig rig{{.baud = slow.baud},
                  {.serial = slow, .link = {.timeout = 100ms, .retries = 0}},
                  {.serial = slow, .paced = true}};
  const std::vector<Item> items{{.number = 1, .bytes = test::sample_bytes(3000, 1)}};
  EXPECT_FALSE(rig.run(WriteItems{.items = items}).error);
  EXPECT_EQ(rig.run(ReadAllScreens{}).value, items);
}

TEST(TransferSession, RefusesOptionsThatWouldBreakThoseLimits) {
  for (const LinkOptions& link : {LinkOptions{.timeout = 30001ms}, LinkOptions{.gap = 2001ms},
                                  LinkOptions{.heartbeat = 1s}}) {
    EXPECT_EQ(test::error_from([&] { TransferSession{{.link = link}}; }).code(),
              ErrorKind::bad_input);
  }
}

TEST(TransferSession, BadInputSendsNothing) {
  TransferRig rig;
  EXPECT_EQ(rig.run(ReadScreen{.number = 0}).code(), Errc::out_of_range);
  EXPECT_EQ(rig.run(ReadScreen{.number = 251}).code(), Errc::out_of_range);
  EXPECT_EQ(rig.run(ReadData{.kind = ItemKind::screen}).code(), Errc::invalid_argument);
  EXPECT_EQ(rig.run(WriteItems{.items = {{.number = 1, .bytes = {1}}, {.number = 2}}}).code(),
            Errc::out_of_range);
  EXPECT_STREQ(rig.run(WriteBackup{.backup = {.model = Model::nt600m}}).error.value().what(),
               "the backup is of an NT600M, and does not fit an NT20M");
  EXPECT_TRUE(rig.sent.empty());
}

TEST(TransferSession, AFullMemorySaysHowFarTheWriteCame) {
  for (const int data_bits : {7, 8}) {
    TransferRig rig{{.capacity = 300}, {}, {.serial = {.data_bits = data_bits}}};
    const auto outcome = rig.run(WriteItems{.items = test::sample_screens(4)});
    EXPECT_EQ(outcome.code(), TerminalError::memory_full);
    EXPECT_STREQ(outcome.error.value().what(),
                 "writing screen 3: the terminal refused with F0 (memory full)");
    EXPECT_EQ(outcome.value.confirmed, 2);
    EXPECT_EQ(outcome.error.value().confirmed(), 2);
    EXPECT_TRUE(rig.terminal.running());
  }
}

TEST(TransferSession, TriesAgainAfterAnyRefusalThatMayPass) {
  for (const TerminalError refusal :
       {TerminalError::command_error_1, TerminalError::command_error_2, TerminalError::interrupted,
        TerminalError::checksum_mismatch}) {
    TransferRig rig;
    const std::vector<Item> screens = test::sample_screens(1);
    rig.terminal.refuse_next(refusal);
    EXPECT_FALSE(rig.run(WriteItems{.items = screens}).error);
    rig.terminal.refuse_next(refusal);
    EXPECT_EQ(rig.run(ReadAllScreens{}).value, screens);
  }
}

TEST(TransferSession, AMemoryFaultEndsARead) {
  TransferRig rig;
  rig.terminal.refuse_next(TerminalError::memory_fault);
  EXPECT_EQ(rig.run(ReadBackup{}).code(), TerminalError::memory_fault);
  EXPECT_THAT(rig.sent, ElementsAre(enter, framed("s002D"), leave));
}

TEST(TransferSession, ReportsProgress) {
  std::vector<std::string> reports;
  const auto record = [&reports](const Progress& progress) {
    reports.push_back(fmt::format("{} {} {}/{} {}", static_cast<int>(progress.activity),
                                  progress.item, progress.done, progress.total, progress.bytes));
  };
  TransferRig rig{{}, {.progress = record}};
  rig.run(WriteItems{.items = test::sample_screens(2)});
  EXPECT_THAT(reports,
              ElementsAre("1 screen 1 0/2 124", "2 screen 1 0/2 124", "2 screen 1 0/2 248",
                          "1 screen 2 1/2 250", "2 screen 2 1/2 250", "2 screen 2 1/2 252"));
  reports.clear();
  rig.run(ReadAllScreens{});
  EXPECT_THAT(reports,
              ElementsAre("0 all screens 0/0 0", "0 screen 1 0/0 124", "0 screen 2 1/0 126",
                          "2 all screens 0/2 126", "2 screen 1 0/2 250", "2 screen 2 1/2 252"));
}

TEST(TransferSession, AnExceptionInProgressCancelsAndReturnsToRun) {
  const auto stop = [](const Progress& progress) {
    if (progress.done == 2) {
      throw std::runtime_error{"enough"};
    }
  };
  TransferRig rig{{}, {.progress = stop}};
  const auto outcome = rig.run(WriteItems{.items = test::sample_screens(5)});
  EXPECT_EQ(outcome.code(), std::errc::operation_canceled);
  EXPECT_THAT(outcome.error.value().what(), HasSubstr("enough"));
  EXPECT_EQ(outcome.value.confirmed, 2);
  EXPECT_TRUE(rig.terminal.running());
}

TEST(TransferSession, CancellingOrClosingAtAnyPointReturnsToRun) {
  const std::vector<Item> items = test::sample_screens(3);
  for (const AnyCommand& command : {AnyCommand{ReadAllScreens{}}, {WriteItems{.items = items}}}) {
    for (std::size_t step = 0; step < 22; ++step) {
      TransferRig rig{{}, {.link = {.gap = 1ms}}};
      rig.terminal.store(items);
      rig.session.submit(detail::Ticket{7}, command, rig.now());
      rig.run_until([&] { return rig.sent.size() > step / 2; });
      if (step % 2 == 0) {
        rig.session.cancel(detail::Ticket{7}, detail::Cancellation::always, rig.now());
      } else {
        rig.session.closed(Error{Errc::closed, "closed"}, rig.now());
      }
      EXPECT_EQ(rig.wait().code(), std::errc::operation_canceled);
      EXPECT_EQ(rig.sent.back(), leave);
      EXPECT_TRUE(rig.terminal.running());
      if (step % 2 == 0) {
        EXPECT_EQ(rig.run(ReadScreen{.number = 3}).value, items[2]);
      }
    }
  }
}

TEST(TransferSession, ALargeWriteStaysCloseToTheLineSoThatItCanBeCancelled) {
  TransferRig rig{{}, {}, {.paced = true}};
  rig.session.submit(detail::Ticket{1}, WriteItems{.items = {{.number = 1, .bytes = Bytes(60000)}}},
                     rig.now());
  rig.run_until([&] { return rig.sent.size() > 30; });
  rig.session.cancel(detail::Ticket{1}, detail::Cancellation::harmless, rig.now());
  EXPECT_FALSE(rig.session.take_finished());
  rig.session.cancel(detail::Ticket{1}, detail::Cancellation::always, rig.now());
  const sim::Time cancelled = rig.now();
  rig.run_until([&] { return rig.terminal.running(); });
  EXPECT_LT(rig.now() - cancelled, 5s);
}

TEST(TransferSession, SendsTheTerminalBackOnceALostPortIsOpenAgain) {
  TransferRig rig;
  rig.session.submit(detail::Ticket{1}, ReadScreen{}, rig.now());
  rig.run_until([&] { return !rig.terminal.running(); });
  rig.line.hang_up(rig.now());
  EXPECT_EQ(rig.wait().code(), Errc::link_lost);
  EXPECT_FALSE(rig.terminal.running());
  rig.line.come_back(rig.now());
  rig.run_until([&] { return rig.terminal.running(); });
  EXPECT_EQ(rig.terminal.timeouts(), 0);
}

}  // namespace
}  // namespace ptlink::transfer
