#include <gmock/gmock.h>

#include "hmi/core/rig.hpp"

namespace ptlink::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

void show_all(HmiRig& rig) {
  rig.set("temperature", 23.7);
  rig.set("target", 800);
  rig.set("state", "Filling");
  rig.set("pump", true);
  rig.show_screen(9);
  rig.set_buzzer(Buzzer::short_beeps);
  rig.begin();
}

bool shows_all(const sim::Terminal& terminal) {
  return terminal.numeral(1).raw == 237 && terminal.numeral(10).raw == 800 &&
         terminal.string(0) == "Filling" && terminal.word(20) == 8 && terminal.screen() == 9 &&
         terminal.buzzer() == Buzzer::short_beeps;
}

TEST(HmiHealing, AnUnnoticedWipeHealsWithEitherResponseSwitch) {
  for (const bool response : {true, false}) {
    HmiRig rig{sample_tags(), {.response = response, .areas = sample_areas}};
    show_all(rig);
    ASSERT_TRUE(shows_all(rig.terminal));
    rig.wipe();
    EXPECT_LE(rig.run_until([&] { return shows_all(rig.terminal); }), 5s);
    EXPECT_EQ(rig.get("target"), TagValue{800});
    EXPECT_THAT(rig.changes(), ElementsAre(StartsWith("restored target: ")));
  }
}

TEST(HmiHealing, ATerminalThatReloadsOnlyItsTablesGivesNoZeroEntry) {
  HmiRig rig;
  rig.set("pump", true);
  rig.begin();
  rig.set("target", 800);
  rig.run(5s);
  rig.unplug();
  rig.run(6s);
  rig.terminal.set_numeral(10, {});
  rig.plug_in();
  rig.run(5s);
  EXPECT_EQ(rig.terminal.numeral(10).raw, 800U);
  EXPECT_THAT(rig.changes(),
              ElementsAre(StartsWith("link down"), "link up", StartsWith("restored target: ")));
}

TEST(HmiHealing, AValueThatEqualsItsInitialOneHidesNoWipe) {
  std::vector<Tag> tags = sample_tags();
  tags.push_back({.name = "limit", .area = Area::numeral, .address = 50});
  for (const bool with_numerals : {false, true}) {
    HmiRig rig{tags, {.areas = sample_areas, .restart_time = 6s}};
    rig.set("state", "Ready");
    rig.begin();
    for (const char* name : {"limit", "temperature"}) {
      rig.set(name, with_numerals ? 7 : 0);
      rig.begin();
    }
    rig.set("target", 800);
    rig.run(5s);
    rig.wipe();
    rig.terminal.set_string(0, "Ready");
    rig.terminal.set_numeral(50, Numeral::from(with_numerals ? 7 : 0));
    rig.run(11s);
    EXPECT_THAT(rig.changes(),
                ElementsAre(StartsWith("link down"), "link up", StartsWith("restored target: ")));
    EXPECT_EQ(rig.terminal.numeral(10).raw, 800U);
    EXPECT_EQ(rig.terminal.numeral(1).raw, with_numerals ? 70U : 0U);
  }
}

TEST(HmiHealing, AStartScreenThatIsAnnouncedIsNotTheOperators) {
  HmiRig rig;
  show_all(rig);
  rig.unplug();
  rig.run(6s);
  rig.changes();
  rig.wipe();
  rig.plug_in();
  rig.terminal.change_screen(1);
  EXPECT_LE(rig.run_until([&] { return shows_all(rig.terminal); }), 5s);
  EXPECT_THAT(rig.changes(), ElementsAre("link up", StartsWith("restored target: ")));
}

TEST(HmiInputs, SettingTheSameValueAgainOverrulesAChangeThatWentUnseen) {
  HmiRig rig;
  show_all(rig);
  rig.run(500ms);
  rig.unseen([&] {
    rig.terminal.change_screen(3);
    rig.terminal.enter_numeral(10, Numeral::from(3));
  });
  rig.show_screen(9);
  rig.set("target", 800);
  ASSERT_EQ(rig.sync(), "");
  EXPECT_TRUE(shows_all(rig.terminal));

  rig.frames.clear();
  for (int cycle = 0; cycle < 300; ++cycle) {
    rig.show_screen(9);
    rig.run(20ms);
  }
  EXPECT_LE(rig.writes().size(), 2U);
}

TEST(HmiInputs, APresetThatIsSetBackAtOnceIsStillWritten) {
  HmiRig rig;
  rig.set("target", 800);
  rig.begin();
  rig.unseen([&] { rig.terminal.enter_numeral(10, Numeral::from(5)); });
  rig.set("target", 700);
  rig.set("target", 800);
  ASSERT_EQ(rig.sync(), "");
  EXPECT_EQ(rig.terminal.numeral(10).raw, 800U);
}

TEST(HmiHealing, AnOutageLeavesTheOperatorsScreenAndEntry) {
  HmiRig rig;
  show_all(rig);
  rig.run(2s);
  rig.unplug();
  rig.run(10s);
  rig.terminal.change_screen(1);
  rig.terminal.enter_numeral(10, Numeral::from(0));
  rig.run(10s);
  rig.changes();
  rig.frames.clear();
  rig.plug_in();
  ASSERT_EQ(rig.sync(), "");
  EXPECT_THAT(rig.changes(), testing::UnorderedElementsAre("link up", "screen 1", "target = 0"));
  EXPECT_THAT(rig.writes(), IsEmpty());
}

TEST(HmiHealing, SyncAfterAnOutageWaitsForTheRestore) {
  HmiRig rig;
  show_all(rig);
  rig.unplug();
  rig.run(10s);
  rig.wipe();
  rig.plug_in();
  ASSERT_EQ(rig.sync(), "");
  EXPECT_TRUE(shows_all(rig.terminal));
}

TEST(HmiInputs, OneThatWasNotPresetIsReadBeforeTheLinkIsUp) {
  HmiRig rig;
  rig.terminal.set_numeral(10, Numeral::from(640));
  EXPECT_FALSE(rig.get("target").known());
  rig.run_until([&] { return rig.core().online(); });
  EXPECT_EQ(rig.get("target"), TagValue{640});
  EXPECT_THAT(rig.changes(), ElementsAre("link up"));
}

TEST(HmiInputs, AnEntryOutsideItsLimitsIsPutBack) {
  HmiRig rig;
  show_all(rig);
  rig.terminal.enter_numeral(10, Numeral::from(5000));
  rig.run(1s);
  EXPECT_THAT(rig.changes(), ElementsAre("target: 5000 rejected"));
  EXPECT_THAT(rig.writes(), ElementsAre("WN900100000320"));
  EXPECT_EQ(rig.get("target"), TagValue{800});
}

TEST(HmiInputs, AnEntryThatCrossesAPresetWins) {
  HmiRig rig;
  show_all(rig);
  rig.set("target", 300);
  rig.run(2ms);
  rig.terminal.enter_numeral(10, Numeral::from(450));
  ASSERT_EQ(rig.sync(), "");
  rig.run(1s);
  EXPECT_EQ(rig.get("target"), TagValue{450});
  EXPECT_EQ(rig.terminal.numeral(10).raw, 450U);
}

TEST(HmiInputs, AMissedEntryAmongAHundredIsFoundInTenSeconds) {
  for (const std::int64_t preset : {5, -5}) {
    std::vector<Tag> tags;
    for (int entry = 0; entry < 100; ++entry) {
      const std::string name = "n" + std::to_string(entry);
      tags.push_back({name, Area::numeral, entry, {}, {}, 0, TagRole::input});
    }
    HmiRig rig{tags};
    for (const Tag& tag : tags) {
      rig.set(tag.name, preset);
    }
    rig.begin();
    for (int value = 0; value < 4; ++value) {
      rig.unseen([&] { rig.terminal.enter_numeral(57, Numeral::from(value)); });
      EXPECT_LE(rig.run_until([&] { return rig.get("n57") == TagValue{value}; }), 10s);
    }
  }
}

TEST(HmiClock, IsSetAtStartAndNowAndThen) {
  HmiRig rig{sample_tags(), {.areas = sample_areas}, {.areas = sample_areas, .keep_clock = true}};
  rig.local_time = {.year = 1998, .month = 3, .day = 27, .hour = 14, .minute = 53};
  rig.run(1s);
  EXPECT_EQ(rig.terminal.clock().hour, 14);
  rig.local_time.hour = 20;
  rig.run(10min);
  EXPECT_EQ(rig.terminal.clock().hour, 20);
}

TEST(HmiHealing, AWordThatIsEnteredAgainIsAnEntry) {
  HmiRig rig{{{.name = "count", .address = 20, .role = TagRole::input}}};
  rig.begin();
  rig.set("count", 5);
  rig.run(1s);
  rig.terminal.change_words(20, {5});
  rig.run(1s);
  EXPECT_THAT(rig.changes(), ElementsAre(HasSubstr("count")));
}

TEST(HmiHealing, AWriteThatWasRepeatedAfterAWipeDoesNotRuleItOut) {
  HmiRig rig{sample_tags_and(
      {{.name = "limit", .area = Area::numeral, .address = 11, .role = TagRole::input}})};
  rig.set("target", 800);
  rig.set("limit", 900);
  rig.begin();
  rig.line.inject(sim::Fault::drop_frame, sim::Direction::to_device);
  rig.set("temperature", 23.7);
  rig.run(100ms);
  rig.terminal.enter_numeral(10, Numeral::from(500));
  rig.run(100ms);
  rig.changes();
  rig.wipe();
  rig.run(10s);
  EXPECT_EQ(rig.terminal.numeral(10).raw, 500U);
  EXPECT_THAT(rig.changes(), ElementsAre(StartsWith("restored target, limit: ")));
}

TEST(HmiHealing, ASwitchThatIsTurnedOnAgainDoesNotHideAWipe) {
  HmiRig rig{{{.name = "auto", .address = 20, .bit = 0, .role = TagRole::input}}};
  rig.set("auto", true);
  rig.begin();
  rig.set_buzzer(Buzzer::continuous);
  rig.begin();
  rig.wipe();
  rig.unseen([&] { rig.terminal.change_words(20, {1}); });
  EXPECT_LE(rig.run_until([&] { return rig.terminal.buzzer() == Buzzer::continuous; }), 5s);
}

TEST(HmiHealing, TheOperatorMayGoBackWhileAScreenIsUnconfirmed) {
  HmiRig rig{sample_tags(), {.response = false, .areas = sample_areas}};
  rig.show_screen(2);
  rig.begin();
  rig.show_screen(3);
  rig.run_until([&] { return rig.terminal.screen() == 3; });
  rig.terminal.change_screen(2);
  rig.run(5s);
  EXPECT_EQ(rig.terminal.screen(), 2);
  EXPECT_EQ(rig.core().screen(), 2);
}

TEST(HmiHealing, TheScreenInAnNt620sStatusIsNotTheOperators) {
  HmiRig rig{sample_tags(),
             {.model = Model::nt620, .areas = sample_areas},
             {.areas = sample_areas, .client = {.model = Model::nt620}}};
  show_all(rig);
  rig.wipe();
  rig.terminal.leave_run();
  rig.run(1s);
  rig.terminal.enter_run();
  rig.run(6s);
  EXPECT_EQ(rig.terminal.screen(), 9);
}

TEST(HmiHealing, EachPresetThatIsWrittenOverAnEntryGivesAWarning) {
  HmiRig rig{sample_tags(), {.response = false, .areas = sample_areas}};
  rig.set("target", 800);
  rig.begin();
  for (const int preset : {600, 700}) {
    const Numeral before = rig.terminal.numeral(10);
    rig.warnings.clear();
    rig.set("target", preset);
    rig.run_until([&] { return rig.terminal.numeral(10) != before; });
    rig.unseen([&] { rig.terminal.enter_numeral(10, before); });
    rig.run(3s);
    rig.changes();
    EXPECT_EQ(rig.terminal.numeral(10).raw, preset);
    EXPECT_THAT(rig.warnings, ElementsAre(testing::HasSubstr("'target' is written over")));
  }
}

TEST(HmiHealing, AnInputIsPutBackOnlyAfterTheProgramIsTold) {
  HmiRig rig{sample_tags(), {.areas = sample_areas, .answer_time = 50ms}};
  show_all(rig);
  rig.wipe();
  rig.run_until([&] { return rig.terminal.numeral(10).raw == 800; });
  EXPECT_EQ(rig.terminal.numeral(10).raw, 800);
  EXPECT_THAT(rig.changes(), testing::Contains(testing::HasSubstr("restored")));
}

TEST(HmiHealing, AnEntryThatCrossesARepeatRequestComesBeforeTheNextPress) {
  HmiRig rig;
  show_all(rig);
  rig.terminal.change_screen(2);
  rig.run(2s);
  rig.changes();
  rig.receive("#\r");
  rig.run_until([&] { return std::ranges::count(rig.frames, "RR1") > 0; });
  rig.terminal.enter_numeral(10, Numeral{401});
  rig.terminal.touch(10, 0);
  rig.run(100ms);
  EXPECT_THAT(rig.changes(), ElementsAre(testing::StartsWith("target = "), "start = true"));
}

TEST(HmiHealing, TheRepeatOfAMissedEntryDoesNotUndoAPreset) {
  HmiRig rig;
  rig.begin();
  rig.terminal.enter_numeral(10, Numeral::from(1));
  rig.run(100ms);
  rig.unseen([&] { rig.terminal.enter_numeral(10, Numeral::from(500)); });
  rig.run_until([&] { return rig.get("target") == TagValue{500}; });
  rig.set("target", 800);
  rig.begin();
  rig.line.inject(sim::Fault::drop_byte);
  rig.run(5s);
  EXPECT_THAT(rig.frames, testing::Contains("RR1"));
  EXPECT_THAT(rig.changes(), IsEmpty());
}

TEST(HmiHealing, AnEntryThatWasJustReadIsReportedDespiteAPreset) {
  HmiRig rig;
  show_all(rig);
  rig.run(1500ms);
  rig.unseen([&] { rig.terminal.enter_numeral(10, Numeral::from(500)); });
  rig.frames.clear();
  rig.run_until([&] { return !rig.frames.empty() && rig.frames.back() == "RN90010"; });
  rig.run(35ms);
  rig.set("target", 300);
  rig.run(1s);
  EXPECT_THAT(rig.changes(), ElementsAre(HasSubstr("500")));
  EXPECT_EQ(rig.terminal.numeral(10).raw, 300U);
}

TEST(HmiHealing, AWipeDuringALongRestoreIsNoticedWithResponseOff) {
  std::vector<Tag> tags;
  for (int word = 1000; word < 3000; ++word) {
    tags.push_back({.name = "w" + std::to_string(word), .address = word});
  }
  HmiRig rig{tags, {.response = false}, {}};
  for (const Tag& tag : tags) {
    rig.set(tag.name, 0xFFFF);
  }
  rig.run(5s);
  rig.wipe();
  // The first frame's tags are written anew, and so show nothing of the wipe.
  for (std::size_t tag = 0; tag < 27; ++tag) {
    rig.set(tags[tag].name, 1);
  }
  rig.run(5s);
  EXPECT_EQ(rig.terminal.word(1100), 0xFFFF);
}

TEST(HmiHealing, WaitingChangesShareTheFramesOfARestore) {
  std::vector<Tag> tags;
  for (int word = 1000; word < 2000; ++word) {
    tags.push_back({.name = "w" + std::to_string(word), .address = word});
  }
  HmiRig rig{tags};
  for (const Tag& tag : tags) {
    rig.set(tag.name, 1);
  }
  rig.begin();
  rig.wipe();
  for (std::size_t tag = 1; tag < tags.size(); tag += 2) {
    rig.set(tags[tag].name, 2);
  }
  EXPECT_LE(rig.run_until([&] { return rig.terminal.word(1998) == 1; }), 12s);
}

TEST(HmiHealing, AnEntryThatIsReadAheadOfItsRepeatIsReportedOnce) {
  HmiRig rig;
  rig.begin();
  rig.terminal.enter_numeral(10, Numeral::from(1));
  rig.run(100ms);
  rig.changes();
  rig.line.inject(sim::Fault::drop_byte);
  rig.line.inject(sim::Fault::drop_frame, sim::Direction::to_device, 1);
  rig.terminal.enter_numeral(10, Numeral::from(500));
  rig.run(5s);
  EXPECT_THAT(rig.changes(), ElementsAre(HasSubstr("500")));
}

}  // namespace
}  // namespace ptlink::test
