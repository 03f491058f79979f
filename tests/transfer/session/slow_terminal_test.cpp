// Terminals that take their time, on a sound line and with default options.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "transfer/session/rig.hpp"

namespace ptlink::transfer {
namespace {

using namespace std::chrono_literals;
using test::TransferRig;
using testing::ElementsAre;
using testing::HasSubstr;
using Terminal = sim::TransferTerminalOptions;

// Each way to be slow, with each reading of the manual.
std::vector<Terminal> slow_terminals() {
  const std::vector<Terminal> paces{
      {.resume_time = 20ms},
      {.resume_time = 1500ms},
      {.answer_time = 1300ms},
      {.answer_time = 8s},
      {.screen_pause = 50ms},
      {.screen_pause = 3s},
      {.packet_pause = 300ms},
      {.packet_pause = 1300ms},
      {.resume_time = 300ms, .answer_time = 1300ms, .screen_pause = 1300ms}};
  std::vector<Terminal> terminals;
  for (Terminal terminal : paces) {
    for (int reading = 0; reading < 27; ++reading) {
      terminal.acknowledgement = static_cast<Terminal::Acknowledgement>(reading % 3);
      terminal.data_end = static_cast<Terminal::DataEnd>(reading / 3 % 3);
      terminal.early_ack = static_cast<Terminal::EarlyAck>(reading / 9);
      terminal.missing = static_cast<Terminal::Missing>((reading + reading / 3) % 3);
      terminals.push_back(terminal);
    }
  }
  return terminals;
}

TEST(SlowTerminals, GiveAWholeBackupAndHistory) {
  const std::vector<Item> items = test::sample_items(3, 2);
  int number = 0;
  for (const Terminal& terminal : slow_terminals()) {
    SCOPED_TRACE(number++);
    TransferRig rig{terminal};
    rig.terminal.store(items);
    rig.terminal.show(2);
    rig.terminal.show(4);
    const auto backup = rig.run(ReadBackup{});
    ASSERT_EQ(backup.value.items, items) << (backup.error ? backup.error->what() : "");
    EXPECT_LT(rig.now() - sim::Time{}, 200s + 15 * terminal.answer_time);
    EXPECT_EQ(rig.run(ReadHistory{}).value.size(), 2U);
    EXPECT_EQ(rig.terminal.timeouts(), 0);
  }
}

TEST(SlowTerminals, AreComparedAndRestored) {
  const std::vector<Item> items = test::sample_items(5);
  int number = 0;
  for (const Terminal& terminal : slow_terminals()) {
    SCOPED_TRACE(number++);
    TransferRig rig{terminal};
    rig.terminal.store({items[1], items[5]});
    ASSERT_THAT(rig.run(CompareItems{.items = items}).value,
                ElementsAre(false, true, false, false, false, true, false, false));
    ASSERT_EQ(rig.run(WriteItems{.items = items}).code(), std::error_code{});
    EXPECT_EQ(rig.terminal.items(), items);
  }
}

TEST(SlowTerminals, OfTheOtherModelAreNotEmpty) {
  for (const Terminal& pace : {Terminal{.resume_time = 20ms}, Terminal{.answer_time = 1300ms}}) {
    Terminal terminal = pace;
    terminal.model = Model::nt600m;
    TransferRig rig{terminal};
    rig.terminal.store(test::sample_screens(2));
    EXPECT_THAT(rig.run(ReadBackup{}).error.value().what(), HasSubstr("answers as an NT600M"));
  }
}

TEST(SlowTerminals, ThatEchoTheEndFrameAreNotEmpty) {
  TransferRig rig{{.answer_time = 1300ms}};
  const Item marks{.kind = ItemKind::marks, .bytes = {1, 2}};
  rig.terminal.store({marks});
  rig.session.submit(detail::Ticket{1}, ReadData{.kind = ItemKind::marks}, rig.now());
  rig.session.received(test::framed("y87"), rig.now());
  rig.run_until([&] { return rig.sent.back() == test::framed("y87"); });
  rig.session.received(test::framed("y87"), rig.now());
  EXPECT_EQ(std::get<std::optional<Item>>(rig.wait().value), marks);
}

TEST(SlowTerminals, ThatStayDeafForSecondsKeepTheirMarks) {
  const std::vector<Item> items = test::sample_items(2);
  for (const auto resume_time : {2200ms, 4000ms, 9000ms}) {
    TransferRig rig{{.resume_time = resume_time}};
    rig.terminal.store(items);
    EXPECT_EQ(rig.run(ReadBackup{}).value.items, items) << resume_time.count();
  }
}

TEST(SlowTerminals, ThatFinishALateAnswerGetTheLongWait) {
  TransferRig rig{{.answer_time = 1300ms}};
  const Item marks{.kind = ItemKind::marks, .bytes = {1, 2}};
  rig.terminal.store({marks});
  // A `y` right behind the request goes unread.
  rig.to_terminal = [&rig, asked = sim::Time{}](const std::string& frame, int) mutable {
    asked = frame == test::framed("u259") ? rig.now() : asked;
    return frame == test::framed("y87") && rig.now() < asked + 1300ms ? "" : frame;
  };
  EXPECT_EQ(rig.run(ReadData{.kind = ItemKind::marks}).value, marks);
}

TEST(SlowTerminals, AreGivenTimeForAnEndFrameThatIsDue) {
  for (const auto end : {Terminal::DataEnd::end_frame, Terminal::DataEnd::end_frame_after_ack}) {
    TransferRig rig{{.data_end = end}, {}, {.faults = {.delay = 3s}}};
    const Item marks{.kind = ItemKind::marks, .bytes = {1, 2}};
    rig.terminal.store({marks});
    rig.line.inject(sim::Fault::delay_frame, sim::Direction::to_host, 5);  // The second `y`.
    EXPECT_EQ(rig.run(ReadData{.kind = ItemKind::marks}).value, marks);
    EXPECT_EQ(rig.exchanges(), 2);
  }
}

TEST(SlowTerminals, DoNotPassForIdenticalWhenTheyHoldMore) {
  TransferRig rig{{.packet_pause = 400ms, .early_ack = Terminal::EarlyAck::ends_answer}};
  rig.terminal.store({{.kind = ItemKind::marks, .bytes = Bytes(320)}});
  const CompareItems first_packets{.items = {{.kind = ItemKind::marks, .bytes = Bytes(248)}}};
  EXPECT_THAT(rig.run(first_packets).value, ElementsAre(false));
}

std::vector<std::string> assumptions(const Terminal& terminal, const std::vector<Item>& items) {
  std::vector<std::string> claims;
  const auto record = [&claims](const std::string& sentence) {
    EXPECT_THAT(sentence, testing::StartsWith("Assumed after 10 s of silence: the terminal has "));
    claims.push_back(sentence.substr(sentence.find("has ")));
  };
  TransferRig rig{terminal, {.assumed = record}};
  rig.terminal.store(items);
  EXPECT_EQ(rig.run(ReadBackup{}).value.items, rig.terminal.items());
  EXPECT_TRUE(rig.run(ReadHistory{}).value.empty());
  return claims;
}

TEST(Silence, IsDeclaredWhereverAResultRestsOnIt) {
  EXPECT_THAT(assumptions({}, test::sample_items(2)), testing::IsEmpty());
  EXPECT_THAT(assumptions({.missing = Terminal::Missing::silence}, {}),
              ElementsAre("has no screens.", "has no marks.", "has no history by time."));
  EXPECT_THAT(assumptions({.acknowledgement = Terminal::Acknowledgement::at_end,
                           .data_end = Terminal::DataEnd::silence},
                          test::sample_screens(2)),
              ElementsAre("has sent all of its screens.", "has sent all of the system memory.",
                          "has sent all of the memory tables."));
}

TEST(Refusals, AreDeclaredWhenTheyAreTakenForAbsence) {
  std::vector<std::string> sentences;
  TransferRig rig{{.missing = Terminal::Missing::refusal},
                  {.assumed = [&](const std::string& sentence) {
                    sentences.push_back(sentence);
                  }}};
  EXPECT_FALSE(rig.run(ReadBackup{}).error);
  EXPECT_THAT(sentences,
              ElementsAre("Assumed from a refusal (F1 or F2): the terminal has no screens.",
                          "Assumed from a refusal (F1 or F2): the terminal has no marks."));
}

TEST(PartialBackups, GoOnPastAScreenThatDrawsAMemoryFault) {
  std::vector<Item> items = test::sample_items(3);
  TransferRig rig;
  rig.terminal.store(items);
  const std::string faulty = fmt::format("\x1Br{:02X}", items[1].number);
  rig.to_host = [&faulty](const std::string& frame, int) {
    return frame.starts_with(faulty) ? test::framed(
                                           "~\xF9"
                                           "89")
                                     : frame;
  };
  const PartialBackup partial = rig.run(ReadWhatIsSound{}).value;
  ASSERT_EQ(partial.missing.size(), 1U);
  EXPECT_EQ(partial.missing.front().item, to_string(items[1]));
  items.erase(items.begin() + 1);
  EXPECT_EQ(partial.backup.items, items);
}

TEST(PartialBackups, DoNotListNumbersThatWereNeverAnnounced) {
  TransferRig rig;
  rig.terminal.store(test::sample_items(3));
  rig.to_host = [](const std::string& frame, int exchange) {
    return exchange == 1 || (exchange == 2 && frame != test::framed("y87")) ? frame : "";
  };
  const PartialBackup partial = rig.run(ReadWhatIsSound{}).value;
  EXPECT_EQ(partial.backup.items, test::sample_screens(3));
  ASSERT_EQ(partial.missing.size(), 4U);
  EXPECT_EQ(partial.missing.front().item, "any screens not named here");
}

TEST(PartialBackups, KeepWhatIsSoundAndNameTheRest) {
  std::vector<Item> items = test::sample_items(3);
  for (const auto tables : {Terminal::Tables::refused, Terminal::Tables::changing}) {
    TransferRig rig{{.tables = tables}};
    rig.terminal.store(items);
    const PartialBackup partial = rig.run(ReadWhatIsSound{}).value;
    EXPECT_EQ(partial.backup.items, std::vector(items.begin(), items.end() - 1));
    ASSERT_EQ(partial.missing.size(), 1U);
    EXPECT_EQ(partial.missing.front().item, "memory tables");
    EXPECT_TRUE(rig.run(ReadBackup{}).error);
    EXPECT_TRUE(rig.run(ReadWhatIsSound{.screens_only = true}).value.missing.empty());
  }
}

TEST(PartialBackups, SurviveALostPortButNotCancellation) {
  for (const bool cancelled : {false, true}) {
    TransferRig rig{{.answer_time = 1ms}};
    rig.terminal.store(test::sample_items(3));
    rig.session.submit(detail::Ticket{1}, ReadWhatIsSound{}, rig.now());
    rig.run_until([&] { return rig.sent.back() == test::framed("u259"); });
    rig.session.closed({cancelled ? Errc::closed : Errc::link_lost, "gone"}, rig.now());
    const auto outcome = rig.wait();
    ASSERT_EQ(outcome.error.has_value(), cancelled);
    if (!cancelled) {
      EXPECT_EQ(std::get<PartialBackup>(outcome.value).backup.items, test::sample_screens(3));
      EXPECT_EQ(std::get<PartialBackup>(outcome.value).missing.size(), 3U);
    }
  }
}

TEST(UnverifiedWrites, DoNotTakeThePacketsAcknowledgementForTheItems) {
  const std::vector<Item> screen{{.number = 1, .bytes = Bytes(500)}};
  TransferRig rig{{.acknowledgement = Terminal::Acknowledgement::per_packet, .capacity = 400}};
  const auto outcome = rig.run(WriteItems{.items = screen, .verify = false});
  EXPECT_EQ(outcome.code(), TerminalError::memory_full);
  EXPECT_EQ(outcome.value.confirmed, 0);
}

TEST(UnverifiedWrites, WaitLongOnlyOnceToLearnHowTheTerminalAcknowledges) {
  const std::vector<Item> screens = test::sample_screens(9);
  for (const auto way :
       {Terminal::Acknowledgement::per_item, Terminal::Acknowledgement::per_packet}) {
    TransferRig rig{{.acknowledgement = way}};
    EXPECT_EQ(rig.run(WriteItems{.items = screens, .verify = false}).value.confirmed, 9);
    EXPECT_EQ(rig.session.line().counters().retries, 0U);
    EXPECT_LT(rig.now() - sim::Time{}, 15s);
  }
}

}  // namespace
}  // namespace ptlink::transfer
