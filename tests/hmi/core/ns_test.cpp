#include <gmock/gmock.h>

#include "hmi/core/rig.hpp"

namespace ptlink::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::StartsWith;

constexpr SystemAreas ns_areas{.system_bits = 20000, .system_words = 30000};

std::vector<Tag> ns_tags() {
  return {{.name = "total", .address = 1000, .type = TagType::float32},
          {.name = "state", .address = 1010, .type = TagType::text, .length = 5},
          {.name = "low_target", .address = 200, .role = TagRole::input},
          {.name = "high_target", .address = 17000, .role = TagRole::input},
          {.name = "low_jog", .area = Area::bit, .address = 30, .role = TagRole::button},
          {.name = "high_jog", .area = Area::bit, .address = 16400, .role = TagRole::button}};
}

const HmiOptions ns_options{.areas = ns_areas, .client = {.model = Model::ns}};
const sim::TerminalOptions ns_terminal{.model = Model::ns, .areas = ns_areas};

TEST(HmiOnNs, WritesFloatsAndTextInWordsInEitherByteOrder) {
  for (const auto& [order, text] : {std::pair{ByteOrder::high_first, "WM103F2034142,4300,000"},
                                    {ByteOrder::low_first, "WM103F2034241,43,000"}}) {
    HmiOptions options = ns_options;
    options.byte_order = order;
    HmiRig rig{ns_tags(), ns_terminal, options};
    rig.set("total", 1234567890);
    rig.set("state", "ABC");
    ASSERT_EQ(rig.sync(), "");
    rig.run(10s);
    EXPECT_THAT(rig.writes(), ElementsAre("WM103E8022C06,4E93", text));
  }
}

TEST(HmiOnNs, HealsAfterEveryPowerCycle) {
  HmiRig rig{ns_tags(), ns_terminal, ns_options};
  rig.set("state", "AB");
  rig.set("low_target", 800);
  rig.show_screen(9);
  rig.set_buzzer(Buzzer::continuous);
  rig.begin();
  rig.line.power_cycle(rig.driver.now());
  const auto healed = [&terminal = rig.terminal] {
    return terminal.word(1010) == 0x4142 && terminal.word(200) == 800 && terminal.screen() == 9 &&
           terminal.buzzer() == Buzzer::continuous;
  };
  EXPECT_LE(rig.run_until(healed), 5s);
  EXPECT_THAT(rig.changes(), ElementsAre(StartsWith("restored low_target: ")));
}

TEST(HmiOnNs, ButtonsAndInputsWorkOnBothSidesOfTheNoticeStart) {
  // The second terminal notifies all, and nothing may be reported twice for that.
  for (const int start : {16384, 0}) {
    sim::TerminalOptions terminal = ns_terminal;
    terminal.notice_start = {start, start};
    HmiRig rig{ns_tags(), terminal, ns_options};
    rig.begin();
    for (const auto& [entry, name] : {std::pair{30, std::string{"low_jog"}}, {16400, "high_jog"}}) {
      rig.terminal.touch_bit(entry);
      EXPECT_LE(rig.run_until([&, &name = name] { return rig.get(name).on(); }), 200ms);
      rig.run(3s);
      rig.terminal.release_bit(entry);
      rig.run(200ms);
      EXPECT_THAT(rig.changes(), ElementsAre(name + " = true", name + " = false"));
    }
    rig.terminal.change_words(17000, {7});
    rig.terminal.change_words(200, {5});
    rig.run(500ms);
    EXPECT_THAT(rig.changes(), ElementsAre("high_target = 7", "low_target = 5"));
  }
}

TEST(HmiOnNs, APolledButtonFoundOnIsNoPressAtStartAndLateAfterAnOutage) {
  HmiRig rig{ns_tags(), ns_terminal, ns_options};
  rig.terminal.touch_bit(30);
  rig.begin();
  rig.run(1s);
  for (const std::chrono::milliseconds outage : {700ms, 10'000ms}) {
    rig.terminal.release_bit(30);
    rig.run(1s);
    rig.unplug();
    rig.terminal.touch_bit(30);
    rig.run(outage);
    rig.plug_in();
    rig.run(5s);
  }
  EXPECT_THAT(rig.changes(),
              ElementsAre("low_jog = true", "low_jog = false", StartsWith("link down"), "link up",
                          "low_jog: a late press: the link was down"));
}

TEST(HmiOnNs, EveryPolledButtonCanBePressedOnceASyncHasEnded) {
  std::vector<Tag> tags;
  for (int entry = 0; entry <= 1400; entry += 200) {
    tags.push_back({.name = "b" + std::to_string(entry),
                    .area = Area::bit,
                    .address = entry,
                    .role = TagRole::button});
  }
  HmiRig rig{tags, ns_terminal, ns_options};
  rig.begin();
  rig.terminal.touch_bit(1400);
  rig.run(1s);
  EXPECT_THAT(rig.changes(), ElementsAre("b1400 = true"));
}

/// Two polled inputs, and no tag that could show whether a zero is a wipe's.
class HmiOnNsWithNoEvidence : public testing::Test {
 protected:
  void SetUp() override {
    rig.set("pump", true);
    rig.begin();
    rig.run(1s);
  }

  void wipe_during_silence(std::chrono::milliseconds length) {
    rig.unplug();
    rig.wipe();
    rig.run(length);
    rig.plug_in();
    rig.run(5s);
  }

  HmiRig rig{{{.name = "count", .address = 300},
              {.name = "speed", .address = 200, .role = TagRole::input},
              {.name = "pump", .area = Area::bit, .address = 40, .role = TagRole::input}},
             ns_terminal,
             ns_options};
};

TEST_F(HmiOnNsWithNoEvidence, ASwitchCanBeTurnedOffWhileADisplayCounts) {
  for (int count = 1; count <= 20; ++count) {
    rig.set("count", count);
    if (count == 10) {
      rig.terminal.release_bit(40);
    }
    rig.run(100ms);
  }
  EXPECT_THAT(rig.changes(), ElementsAre("pump = false"));
  EXPECT_FALSE(rig.terminal.bit(40));
}

TEST_F(HmiOnNsWithNoEvidence, AZeroAfterAShortSilenceIsTheOperatorsWithAWarning) {
  wipe_during_silence(500ms);
  EXPECT_THAT(rig.changes(), ElementsAre("pump = false"));
  EXPECT_THAT(rig.warnings, ElementsAre(testing::HasSubstr("give the panel a marker")));
}

TEST_F(HmiOnNsWithNoEvidence, AZeroAfterAnOutageIsPutBack) {
  wipe_during_silence(6s);
  EXPECT_THAT(rig.changes(),
              ElementsAre(StartsWith("link down"), "link up", StartsWith("restored pump: ")));
  EXPECT_TRUE(rig.terminal.bit(40));
}

TEST_F(HmiOnNsWithNoEvidence, TwoZerosAfterASilenceAreAWipe) {
  rig.set("speed", 800);
  rig.run(1s);
  wipe_during_silence(500ms);
  EXPECT_THAT(rig.changes(), ElementsAre(StartsWith("restored speed, pump: ")));
  EXPECT_TRUE(rig.terminal.bit(40));
  EXPECT_EQ(rig.terminal.word(200), 800);
}

TEST(HmiOnNs, TheWrongModelIsReportedAlsoAfterASilence) {
  HmiRig rig{{{.name = "count", .address = 300}}, ns_terminal, {}};
  rig.unplug();
  rig.run(10s);
  rig.plug_in();
  rig.run(30s);
  EXPECT_THAT(rig.changes(),
              ElementsAre(testing::HasSubstr("no answer"), testing::HasSubstr("probably an NS")));
}

TEST(HmiOnNs, TheRunBitLetsGoOnATerminalThatAnswersInItsMenu) {
  sim::TerminalOptions terminal = ns_terminal;
  terminal.quirks.answers_in_menu = true;
  HmiRig rig{ns_tags(), terminal, ns_options};
  rig.begin();
  rig.terminal.touch_bit(16400);
  rig.run(1s);
  ASSERT_TRUE(rig.get("high_jog").on());
  rig.unseen([&] { rig.terminal.leave_run(); });
  EXPECT_LE(rig.run_until([&] { return !rig.get("high_jog").on(); }), 500ms);
  EXPECT_FALSE(rig.core().online());
}

}  // namespace
}  // namespace ptlink::test
