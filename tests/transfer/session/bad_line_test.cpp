// Each way in which a backup could come out wrong or incomplete without a word.

#include <cstdlib>
#include <iostream>

#include <gmock/gmock.h>

#include "transfer/session/rig.hpp"

namespace ptlink::transfer {
namespace {

using namespace std::chrono_literals;
using test::framed;
using test::TransferRig;
using testing::HasSubstr;
using Quirks = sim::TransferTerminalOptions;
using Tamper = TransferRig::Tamper;

// Loses, in the first `exchanges`, every frame that starts with one of `starts` after its ESC.
Tamper losing(std::vector<std::string> starts, int exchanges) {
  return [starts = std::move(starts), exchanges](const std::string& frame, int exchange) {
    for (const std::string& start : starts) {
      if (exchange <= exchanges && frame.substr(1).starts_with(start)) {
        return std::string{};
      }
    }
    return frame;
  };
}

// Replaces the frame at `place`, counted from 0, by that many copies of itself.
Tamper repeating(int place, int copies) {
  return [place, copies](const std::string& frame, int /*exchange*/) mutable {
    std::string result;
    for (int left = place-- == 0 ? copies : 1; left > 0; --left) {
      result += frame;
    }
    return result;
  };
}

std::vector<Item> three_screens() {
  return {{.number = 1, .bytes = {0x11, 0x11}},
          {.number = 5, .bytes = {0x55, 0x55}},
          {.number = 9, .bytes = {0x99, 0x99}}};
}

TEST(TransferOnABadLine, AScreenThatVanishesWholeFromAPassIsFound) {
  for (const std::string digit : {"1", "5", "9"}) {
    TransferRig rig{{.acknowledgement = Quirks::Acknowledgement::at_end}};
    rig.terminal.store(three_screens());
    rig.to_host = losing({"r0" + digit, "z02" + digit}, 1);
    EXPECT_EQ(rig.run(ReadAllScreens{}).value, three_screens());
  }
}

TEST(TransferOnABadLine, AScreenThatIsNeverAnnouncedInAnyPassIsAskedFor) {
  TransferRig rig;
  rig.terminal.store(three_screens());
  rig.to_host = [&rig](const std::string& frame, int /*exchange*/) {
    const bool in_pass = rig.sent.back() != test::negated("s05");
    return in_pass && frame.starts_with("\x1Br05") ? "" : frame;
  };
  EXPECT_EQ(rig.run(ReadAllScreens{}).value, three_screens());
}

TEST(TransferOnABadLine, PassesThatAlwaysStopEarlyDoNotEndTheList) {
  TransferRig rig;
  rig.terminal.store(three_screens());
  rig.to_terminal = losing({"}"}, 1000);
  EXPECT_EQ(rig.run(ReadAllScreens{}).value, three_screens());
}

TEST(TransferOnABadLine, ScreensMayComeInAnyOrder) {
  TransferRig rig;
  rig.terminal.store(three_screens());
  // 1 and 9 change places, and at first 5 loses its announcement.
  const Tamper lose = losing({"r05"}, 2);
  rig.to_host = [&](const std::string& frame, int exchange) {
    if (frame.starts_with("\x1Br01") || frame.starts_with("\x1Br09")) {
      return test::negated(frame[3] == '1' ? "r090002" : "r010002");
    }
    return lose(frame, exchange);
  };
  const std::vector<Item> screens = rig.run(ReadAllScreens{}).value;
  ASSERT_EQ(screens.size(), 3U);
  EXPECT_EQ(screens[0], (Item{.number = 1, .bytes = {0x99, 0x99}}));
  EXPECT_EQ(screens[1], three_screens()[1]);
}

TEST(TransferOnABadLine, LostRequestsDoNotMakeAnEmptyTerminal) {
  TransferRig rig{{.missing = Quirks::Missing::silence}};
  rig.terminal.store(three_screens());
  int losses = 3;
  rig.to_terminal = [&losses](const std::string& frame, int /*exchange*/) {
    return frame == framed("s002D") && losses-- > 0 ? "" : frame;
  };
  EXPECT_EQ(rig.run(ReadAllScreens{}).value, three_screens());
}

TEST(TransferOnABadLine, ADeadTerminalIsNotAnEmptyOne) {
  for (const AnyCommand& command : {AnyCommand{ReadBackup{}},
                                    {ReadAllScreens{}},
                                    {ReadScreen{}},
                                    {ReadHistory{}},
                                    {ReadData{.kind = ItemKind::marks}},
                                    {WriteItems{.items = three_screens()}}}) {
    TransferRig rig;
    rig.to_terminal = losing({""}, 1000);
    rig.session.submit(detail::Ticket{1}, command, rig.now());
    const auto outcome = rig.wait();
    EXPECT_EQ(outcome.code(), Errc::no_answer);
    EXPECT_THAT(outcome.error.value().what(), HasSubstr("RUN mode, the line settings (9600 8N1"));
    EXPECT_LE(rig.exchanges(), 4);
    EXPECT_EQ(rig.sent.back(), framed("y87"));
  }
}

TEST(TransferOnABadLine, ATerminalThatRefusesEverythingIsNotAnEmptyOne) {
  TransferRig rig;
  rig.to_host = [](const std::string& /*frame*/, int /*exchange*/) {
    return test::negated("~\xF1");
  };
  EXPECT_EQ(rig.run(ReadAllScreens{}).code(), TerminalError::command_error_1);
}

TEST(TransferOnABadLine, TheOtherModelIsNotAnEmptyTerminal) {
  TransferRig larger{{.model = Model::nt600m}, {.model = Model::nt20m}};
  larger.terminal.store(three_screens());
  EXPECT_THAT(larger.run(ReadBackup{}).error.value().what(),
              HasSubstr("answers as an NT600M, not an NT20M"));
  EXPECT_TRUE(larger.terminal.running());

  TransferRig smaller{{.model = Model::nt20m}, {.model = Model::nt600m}};
  smaller.terminal.store(three_screens());
  EXPECT_THAT(smaller.run(ReadBackup{}).error.value().what(),
              HasSubstr("check that the terminal is an NT600M"));
}

TEST(TransferOnABadLine, ALeftOverEndFrameIsNotAnEmptyTerminal) {
  TransferRig rig;
  const std::vector<Item> items = test::sample_items(3);
  rig.terminal.store(items);
  int last = 0;
  rig.to_host = [&last](const std::string& frame, int exchange) {
    return std::exchange(last, exchange) == exchange ? frame : framed("y87") + frame;
  };
  EXPECT_EQ(rig.run(ReadBackup{}).value.items, items);
}

TEST(TransferOnABadLine, ATerminalThatIsAlwaysTooSlowIsNotAnEmptyOne) {
  TransferRig rig{{}, {}, {.faults = {.late_reply = 1}}};
  rig.terminal.store(three_screens());
  EXPECT_EQ(rig.run(ReadAllScreens{}).value, three_screens());
}

TEST(TransferOnABadLine, EchoAndEndlessNoiseEndInAnError) {
  TransferRig echoing{{}, {}, {.faults = {.echo = true}}};
  EXPECT_EQ(echoing.run(ReadBackup{}).code(), Errc::echo);
  EXPECT_EQ(echoing.run(WriteItems{.items = three_screens()}).code(), Errc::echo);

  TransferRig noisy{{}, {}, {.faults = {.noise = 500}}};
  noisy.to_host = losing({"z", "y"}, 1000);
  noisy.terminal.store(three_screens());
  EXPECT_EQ(noisy.run(ReadScreen{}).code(), Errc::damaged_reply);
  EXPECT_LT(noisy.now() - sim::Time{}, 40s);
}

TEST(TransferOnABadLine, FramesFromRunModeAreSkipped) {
  TransferRig rig;
  rig.terminal.store(three_screens());
  rig.to_host = [](const std::string& frame, int /*exchange*/) {
    return frame.starts_with("\x1Br01") ? "\x1BH01\r\x1BS105" + frame : frame;
  };
  EXPECT_EQ(rig.run(ReadAllScreens{}).value, three_screens());
  EXPECT_EQ(rig.exchanges(), 2);
}

TEST(TransferOnABadLine, AStrayByteBeforeEveryFrameDoesNoHarm) {
  TransferRig rig;
  rig.terminal.store(test::sample_screens(2, 40));
  rig.to_host = [](const std::string& frame, int /*exchange*/) {
    return '\0' + frame;
  };
  EXPECT_EQ(rig.run(ReadBackup{}).value.items, rig.terminal.items());
}

TEST(TransferOnABadLine, DataThatLosesItsLastPacketTwiceIsNotBelieved) {
  for (const auto ending : {Quirks::DataEnd::end_frame, Quirks::DataEnd::silence}) {
    for (const std::size_t size : {2U, 250U}) {
      TransferRig rig{{.data_end = ending}};
      const Item marks{.kind = ItemKind::marks, .bytes = test::sample_bytes(size, 1)};
      rig.terminal.store({marks});
      rig.to_host = losing({"z02"}, 2);
      EXPECT_EQ(rig.run(ReadData{.kind = ItemKind::marks}).value, marks);
    }
  }
}

TEST(TransferOnABadLine, EqualPacketsDoNotHideALossInTwoCopies) {
  TransferRig rig;
  const Item tables{.kind = ItemKind::memory_tables, .bytes = Bytes(1000)};
  rig.terminal.store({tables});
  int last = 0;
  rig.to_host = [&last](const std::string& frame, int exchange) {
    const bool first_packet = frame[1] == 'z' && std::exchange(last, exchange) != exchange;
    return first_packet && exchange <= 4 ? "" : frame;
  };
  EXPECT_EQ(rig.run(ReadData{.kind = ItemKind::memory_tables}).value, tables);
}

TEST(TransferOnABadLine, DataThatNeverAgreesEndsInAnError) {
  TransferRig rig;
  rig.to_host = [](const std::string& frame, int exchange) {
    return frame[1] == 'z' ? test::negated(fmt::format("z02{:04X}", exchange)) : frame;
  };
  EXPECT_THAT(rig.run(ReadData{}).error.value().what(), HasSubstr("20 copies do not agree"));
}

TEST(TransferOnABadLine, AScreenThatAlwaysLosesAPacketFailsTheWholeRead) {
  TransferRig rig;
  rig.terminal.store(three_screens());
  rig.to_host = losing({"z0255"}, 1000);
  const auto outcome = rig.run(ReadBackup{});
  EXPECT_THAT(outcome.error.value().what(), HasSubstr("reading screen 5"));
  EXPECT_THAT(outcome.error.value().what(), HasSubstr("after 9 tries"));
  EXPECT_TRUE(outcome.value.items.empty());
  EXPECT_TRUE(rig.terminal.running());
}

TEST(TransferOnABadLine, AWriteThatTheTerminalAcknowledgesButStoresWronglyFails) {
  TransferRig rig;
  rig.to_terminal = [](const std::string& frame, int /*exchange*/) {
    return frame.starts_with("\x1Bz0255") ? test::negated("z026446") : frame;
  };
  const auto outcome = rig.run(WriteItems{.items = three_screens()});
  EXPECT_EQ(outcome.code(), Errc::verify_failed);
  EXPECT_EQ(outcome.value.confirmed, 1);
}

// Runs a restore and a backup with each frame in turn lost, doubled or late.
class EverySingleFault : public testing::TestWithParam<Quirks> {
 protected:
  static void expect_exact_copy(const std::function<void(TransferRig&)>& spoil) {
    std::vector<Item> items = test::sample_items(0);
    items.back().bytes.resize(260);
    items.insert(items.begin(), {{.number = 2, .bytes = test::sample_bytes(248, 4)},
                                 {.number = 3, .bytes = {7}},
                                 {.number = 9, .bytes = test::sample_bytes(124, 5)}});
    TransferRig writer{GetParam()};
    spoil(writer);
    EXPECT_EQ(writer.run(WriteItems{.items = items}).code(), std::error_code{});
    EXPECT_EQ(writer.terminal.items(), items);
    TransferRig reader{GetParam()};
    reader.terminal.store(items);
    spoil(reader);
    EXPECT_EQ(reader.run(ReadBackup{}).value.items, items);
  }

  static constexpr int frames = 60;
};

INSTANTIATE_TEST_SUITE_P(
    TransferOnABadLine, EverySingleFault,
    testing::Values(Quirks{}, Quirks{.acknowledgement = Quirks::Acknowledgement::at_end},
                    Quirks{.acknowledgement = Quirks::Acknowledgement::per_packet,
                           .data_end = Quirks::DataEnd::silence}));

TEST_P(EverySingleFault, IsOvercome) {
  for (int place = 0; place < frames; ++place) {
    SCOPED_TRACE(place);
    for (const int copies : {0, 2}) {
      expect_exact_copy([&](TransferRig& rig) { rig.to_host = repeating(place, copies); });
      expect_exact_copy([&](TransferRig& rig) { rig.to_terminal = repeating(place, copies); });
    }
    expect_exact_copy([&](TransferRig& rig) {
      rig.line.set_faults({.delay = 2500ms});
      rig.line.inject(sim::Fault::delay_frame, sim::Direction::to_host, place);
    });
  }
}

// Every kind of fault that leaves the port open, together striking `rate` of all frames.
sim::Faults mixed_faults(double rate, int seed) {
  const double each = rate / 10;
  return {.seed = static_cast<std::uint64_t>(seed),
          .drop_byte = each,
          .corrupt_byte = each,
          .insert_byte = each,
          .drop_frame = 2 * each,
          .corrupt_frame = each,
          .insert_frame = each,
          .delay_frame = each,
          .late_reply = each,
          .drop_part = each,
          .truncate = each,
          .power_cycle = each,
          .delay = 2500ms};
}

struct Score {
  int exact = 0;
  int failed = 0;
  int wrong = 0;

  void add(bool failure, bool equal) { ++(failure ? failed : (equal ? exact : wrong)); }
};

Score restore_and_back_up(double rate, int runs) {
  const std::vector<Item> items = test::sample_items(20, 7);
  Score score;
  for (int seed = 0; seed < runs; ++seed) {
    TransferRig rig{{.acknowledgement = static_cast<Quirks::Acknowledgement>(seed % 3),
                     .data_end = static_cast<Quirks::DataEnd>(seed / 3 % 2),
                     .missing = static_cast<Quirks::Missing>(seed / 6 % 3)},
                    {},
                    {.faults = mixed_faults(rate, seed)}};
    const bool write_failed = rig.run(WriteItems{.items = items}).error.has_value();
    score.add(write_failed, rig.terminal.items() == items);
    rig.terminal.store(items);
    const auto read = rig.run(ReadBackup{});
    score.add(read.error.has_value(), read.value.items == items);
    EXPECT_EQ(rig.sent.back(), framed("y87"));
  }
  std::cout << fmt::format("{}% of frames: {} exact, {} failed with an error, {} wrong\n",
                           100 * rate, score.exact, score.failed, score.wrong);
  return score;
}

TEST(TransferOnABadLine, RandomFaultsGiveTheExactCopyOrAnError) {
  const char* asked = std::getenv("PTLINK_TRANSFER_RUNS");
  const int runs = asked != nullptr ? std::stoi(asked) : 18;
  const Score fair = restore_and_back_up(0.01, runs);
  EXPECT_EQ(fair.wrong, 0);
  EXPECT_LE(fair.failed, runs / 50);
  const Score awful = restore_and_back_up(0.05, runs);
  EXPECT_EQ(awful.wrong, 0);
  EXPECT_GT(awful.exact, 0);
}

}  // namespace
}  // namespace ptlink::transfer
