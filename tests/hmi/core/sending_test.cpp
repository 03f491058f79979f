#include <gmock/gmock.h>

#include "hmi/core/rig.hpp"

namespace ptlink::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::UnorderedElementsAre;

TEST(HmiSending, WritesOnlyItsTagsInTheseFrames) {
  std::vector<Tag> tags = sample_tags();
  tags.push_back({.name = "valve", .address = 20, .bit = 4});
  tags.push_back({.name = "drain", .address = 20, .bit = 5});
  tags.push_back({.name = "total", .address = 30, .type = TagType::bcd32});
  tags.push_back({.name = "code", .address = 32, .type = TagType::text, .length = 3});
  tags.push_back({.name = "apart", .address = 35});
  HmiRig rig{tags,
             {.areas = sample_areas},
             {.areas = sample_areas, .client = {.response = ResponseSwitch::on}}};
  rig.begin();
  rig.set("temperature", 23.7);
  rig.set("state", "Filling");
  rig.set("pump", true);
  rig.set("valve", true);
  rig.set("drain", false);
  rig.set("code", "abc");
  rig.set("total", 12345678);
  rig.set("apart", 1);
  rig.set("apart", 2);
  ASSERT_EQ(rig.sync(), "");
  EXPECT_THAT(rig.writes(),
              UnorderedElementsAre("WN9000100000ED", "WS10000Filling             ", "WM5002001018",
                                   "WM3002001FFDF", "WM10030045678,1234,6162,6320", "WM90035002"));
}

TEST(HmiSending, AnUnchangedValueSendsNothingAndWakesNobody) {
  HmiRig rig;
  rig.set("temperature", 23.7);
  rig.begin();
  rig.run(200ms);
  rig.set("temperature", 23.71);
  EXPECT_FALSE(rig.core().take_wake_request());
  rig.run(1s);
  EXPECT_THAT(rig.writes(), ElementsAre());
}

TEST(HmiSending, AnIdlePanelUsesUnderATenthOfTheLine) {
  HmiRig rig;
  rig.set("state", "Filling");
  rig.set("pump", true);
  rig.begin();
  rig.bytes = 0;
  rig.run(60s);
  EXPECT_LT(rig.bytes, 60U * 96);
}

TEST(HmiSending, ALampOvertakesARestoreWhileAButtonStaysHeld) {
  std::vector<Tag> tags = sample_tags();
  for (int word = 1000; word < 3000; ++word) {
    tags.push_back({.name = "w" + std::to_string(word), .address = word});
  }
  HmiRig rig{tags};
  for (int word = 1000; word < 3000; ++word) {
    rig.set("w" + std::to_string(word), 0xF000 + word);
  }
  rig.begin();
  rig.wipe();
  rig.run_until([&] { return rig.terminal.word(1500) != 0; });
  rig.run(20ms);
  for (int blink = 0; blink < 10; ++blink) {
    for (const bool on : {true, false}) {
      rig.frames.clear();
      rig.set("pump", on);
      rig.run_until([&] { return rig.terminal.word(20) == (on ? 8 : 0); });
      EXPECT_THAT(rig.frames, ElementsAre(on ? "WM5002001008" : "WM3002001FFF7")) << blink;
      rig.run(20ms);
    }
  }

  rig.terminal.touch(10, 2);
  ASSERT_EQ(rig.sync(), "");
  EXPECT_EQ(rig.terminal.word(2999), 0xF000 + 2999);
  EXPECT_THAT(rig.changes(), ElementsAre(testing::StartsWith("restored: "), "jog = true"));
}

TEST(HmiSending, WithResponseOffAWriteThatVanishedIsNotConfirmed) {
  HmiRig rig{sample_tags(), {.response = false, .areas = sample_areas}};
  rig.set("temperature", 1);
  rig.begin();
  rig.run(200ms);
  rig.line.inject(sim::Fault::drop_frame, sim::Direction::to_device);
  rig.set("temperature", 2);
  ASSERT_EQ(rig.sync(), "");
  EXPECT_THAT(rig.writes(), ElementsAre("WN900010000014", "WN900010000014"));
  EXPECT_EQ(rig.terminal.numeral(1).raw, 20U);
}

TEST(HmiSending, TheScreenGoesAheadOfEightStrings) {
  std::vector<Tag> tags;
  tags.reserve(8);
  for (int entry = 0; entry < 8; ++entry) {
    tags.push_back({.name = "s" + std::to_string(entry), .area = Area::string, .address = entry});
  }
  for (std::chrono::milliseconds delay = 0ms; delay < 400ms; delay += 30ms) {
    HmiRig rig{tags,
               {.areas = sample_areas},
               {.areas = sample_areas, .client = {.response = ResponseSwitch::on}}};
    rig.begin();
    for (const Tag& tag : tags) {
      rig.set(tag.name, "A line of the recipe");
    }
    rig.run(delay);
    rig.frames.clear();
    rig.show_screen(2);
    rig.run(200ms);
    EXPECT_EQ(rig.frames.at(0), "WM90100002") << delay.count();
  }
}

TEST(HmiSending, AHeartbeatMovesEverySecond) {
  HmiRig rig{{{.name = "blink", .area = Area::bit, .role = TagRole::heartbeat},
              {.name = "count", .address = 20, .role = TagRole::heartbeat}}};
  rig.run(500ms);
  for (int second = 1; second <= 10; ++second) {
    EXPECT_EQ(rig.terminal.bit(0), second % 2 == 1);
    EXPECT_EQ(rig.terminal.word(20), second);
    rig.run(1s);
  }
}

TEST(HmiSending, AFewNumeralsAreNotPolledInAHurry) {
  constexpr int count = 12;
  std::vector<Tag> tags;
  tags.reserve(count);
  for (int entry = 0; entry < count; ++entry) {
    tags.push_back({.name = "n" + std::to_string(entry),
                    .area = Area::numeral,
                    .address = entry,
                    .role = TagRole::input});
  }
  HmiRig rig{tags};
  for (const Tag& tag : tags) {
    rig.set(tag.name, -1);
  }
  rig.begin();
  rig.bytes = 0;
  rig.run(60s);
  EXPECT_LT(rig.bytes, 60U * 96);
}

TEST(HmiSending, AChangeIsFreshEvenIfAnOlderOneIsStillWaiting) {
  std::vector<Tag> tags;
  for (int word = 1000; word < 1400; word += 2) {
    tags.push_back({.name = "w" + std::to_string(word), .address = word});
  }
  HmiRig rig{tags};
  rig.begin();
  for (const Tag& tag : tags) {
    rig.set(tag.name, 1);
  }
  rig.run(500ms);
  rig.set("w1398", 2);
  EXPECT_LE(rig.run_until([&] { return rig.terminal.word(1398) == 2; }), 60ms);
}

TEST(HmiSending, ARestoreGetsAnEighthOfTheTurnsBesideSeveralStreams) {
  std::vector<Tag> tags;
  for (int word = 1000; word < 1040; word += 2) {
    tags.push_back({.name = "w" + std::to_string(word), .address = word});
  }
  HmiRig rig{tags};
  for (const Tag& tag : tags) {
    rig.set(tag.name, 1);
  }
  rig.begin();
  rig.wipe();
  rig.run_until([&] { return rig.terminal.word(1006) == 1; });
  rig.frames.clear();
  int value = 1;
  rig.run_until([&] {
    for (const char* const name : {"w1000", "w1002", "w1004"}) {
      rig.set(name, ++value % 1000);
    }
    return rig.terminal.word(1038) == 1;
  });
  EXPECT_LT(rig.frames.size(), 16U * 12);
}

}  // namespace
}  // namespace ptlink::test
