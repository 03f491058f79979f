// Which presses count, and that each is reported.

#include <gmock/gmock.h>

#include "hmi/core/rig.hpp"

namespace ptlink::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

void tap(HmiRig& rig, int bit) {
  rig.terminal.touch(10, bit);
  rig.terminal.release(10, bit);
}

TEST(HmiPresses, OneAtTheEndOfARedrawCountsAndIsHeld) {
  for (const bool drops : {false, true}) {
    for (std::chrono::milliseconds early = 0ms; early < 320ms; early += 40ms) {
      HmiRig rig{sample_tags(),
                 {.areas = sample_areas,
                  .answer_time = 20ms,
                  .redraw_time = 1500ms,
                  .redraw_drops_requests = drops}};
      rig.begin();
      rig.show_screen(2);
      rig.run_moving({"temperature"}, 1540ms - early);
      rig.terminal.touch(10, 2);
      rig.run_moving({"temperature"}, 2s);
      EXPECT_THAT(rig.changes(), ElementsAre("jog = true")) << drops << ", " << early.count();
    }
  }
}

TEST(HmiPresses, OneThatWaitedForThreeSecondsIsLateButAStopCounts) {
  HmiOptions options{.areas = sample_areas};
  options.client.link.timeout = 10s;
  HmiRig rig{
      sample_tags_and({sample_stop}), {.areas = sample_areas, .redraw_time = 4500ms}, options};
  rig.begin();
  rig.show_screen(2);
  rig.run(500ms);
  tap(rig, 0);
  tap(rig, 1);
  rig.run(5s);
  EXPECT_THAT(rig.changes(),
              ElementsAre("start: a late press: the terminal did not answer for 3 s or more",
                          "stop = true", "stop = false"));
  tap(rig, 0);
  rig.run(100ms);
  EXPECT_THAT(rig.changes(), ElementsAre("start = true", "start = false"));
}

TEST(HmiPresses, OneDuringTheComputersSleepIsLateAndAHoldEnds) {
  HmiRig rig;
  rig.begin();
  rig.terminal.touch(10, 2);
  rig.run(1s);
  rig.changes();
  rig.time_asleep += 15s;
  tap(rig, 0);
  rig.run(1s);
  EXPECT_THAT(rig.changes(),
              ElementsAre("jog = false: this program did not run for 3 s or more",
                          "start: a late press: this program did not run for 3 s or more"));
  EXPECT_TRUE(rig.core().online());
}

TEST(HmiPresses, OneThatAGatewayKeptThroughAnOutageIsLate) {
  HmiRig rig;
  rig.driver.use_gateway({.keeps_input = true});
  rig.begin();
  rig.driver.interrupt(Driver::Interruption::kicked);
  rig.run(1s);
  tap(rig, 0);
  rig.run(1s);
  rig.plug_in();
  rig.run(2s);
  EXPECT_THAT(rig.changes(), ElementsAre(StartsWith("link down"),
                                         "start: a late press: the link was down", "link up"));
}

TEST(HmiPresses, OneWhoseNotificationVanishedIsLateOnceItsReleaseShowsIt) {
  HmiRig rig{sample_tags_and({sample_stop})};
  rig.begin();
  for (const int bit : {0, 1}) {
    rig.unseen([&] { rig.terminal.touch(10, bit); });
    rig.terminal.release(10, bit);
    rig.run(3s);
  }
  EXPECT_THAT(rig.changes(),
              ElementsAre(StartsWith("start: a late press: its notification was lost"),
                          "stop = true", "stop = false"));
}

TEST(HmiPresses, EachTapThatDamageSwallowsGivesAWarning) {
  HmiRig rig;
  rig.begin();
  for (const std::size_t count : {1U, 2U}) {
    rig.unseen([&] { tap(rig, 0); });
    rig.receive("\x1BST0010000100#107\r\x1BST0010000000#106\r");
    rig.terminal.change_screen(static_cast<int>(1 + count));
    rig.run(3s);
    rig.changes();
    EXPECT_THAT(rig.warnings, testing::SizeIs(count));
  }
  EXPECT_THAT(rig.warnings, testing::Each(HasSubstr("a tap may be lost")));
}

TEST(HmiPresses, AStopThatIsFoundDownCountsOnce) {
  HmiRig rig{sample_tags_and({sample_stop})};
  rig.begin();
  rig.unseen([&] { rig.terminal.touch(10, 1); });
  EXPECT_LE(rig.run_until([&] { return rig.core().has_change(); }), 1100ms);
  rig.unplug();
  rig.run(10s);
  rig.plug_in();
  rig.run(10s);
  rig.terminal.release(10, 1);
  rig.run(1s);
  EXPECT_THAT(rig.changes(), ElementsAre("stop = true", StartsWith("stop = false: "),
                                         StartsWith("link down"), "link up"));
}

// A slow terminal reads its memory, and then sends the notification that had to wait.
TEST(HmiPresses, OneThatAReplyShowsAheadOfItsNotificationCountsOnce) {
  for (std::chrono::milliseconds delay = 0ms; delay < 1200ms; delay += 15ms) {
    HmiRig rig{sample_tags_and({sample_stop}), {.areas = sample_areas, .answer_time = 50ms}};
    rig.begin();
    rig.run(delay);
    rig.terminal.touch(10, 0);
    rig.terminal.touch(10, 1);
    rig.run(500ms + delay / 7);
    rig.terminal.release(10, 0);
    rig.terminal.release(10, 1);
    rig.run(2s);
    ASSERT_THAT(rig.changes(), testing::UnorderedElementsAre("start = true", "stop = true",
                                                             "start = false", "stop = false"))
        << delay.count();
  }
}

TEST(HmiPresses, AStopsPressOutlastsAnOverflowingQueue) {
  HmiOptions options{.areas = sample_areas};
  options.client.link.max_events = 5;
  HmiRig rig{sample_tags_and({sample_stop}), {.areas = sample_areas}, options};
  rig.begin();
  tap(rig, 1);
  for (int count = 0; count < 20; ++count) {
    tap(rig, 0);
    rig.run(100ms);
  }
  const std::vector<std::string> changes = rig.changes();
  EXPECT_THAT(std::vector(changes.begin(), changes.begin() + 3),
              ElementsAre("changes lost", "stop = true", "stop = false"));
}

TEST(HmiHolds, NoLostFrameEndsOneWhereAnswersTake20Ms) {
  using sim::Direction;
  using sim::Fault;
  for (const bool response : {true, false}) {
    HmiRig rig{sample_tags(), {.response = response, .areas = sample_areas, .answer_time = 20ms}};
    rig.run_moving({"temperature"}, 2s);
    rig.begin();
    rig.terminal.touch(10, 2);
    for (int skip = 0; skip < 12; ++skip) {
      for (const Direction direction : {Direction::to_device, Direction::to_host}) {
        for (const Fault fault : {Fault::drop_frame, Fault::drop_byte, Fault::corrupt_byte}) {
          rig.run_moving({"temperature"}, 1500ms);
          rig.line.inject(fault, direction, skip);
        }
      }
    }
    EXPECT_THAT(rig.changes(), ElementsAre("jog = true")) << response;
  }
}

TEST(HmiWarnings, MuchDamageDrawsOneAndLittleDrawsNone) {
  for (const double rate : {0.002, 0.05}) {
    HmiRig rig;
    rig.line.set_faults({.corrupt_byte = rate});
    rig.run_moving({"temperature"}, 60s);
    rig.changes();
    EXPECT_EQ(rig.warnings.size(), rate > 0.01 ? 1U : 0U);
    EXPECT_THAT(rig.warnings, testing::Each(HasSubstr("damage on the line")));
  }
}

TEST(HmiHolds, ASlowTerminalGivesAWarningAndAReasonUnlessTheHoldTimeFollowsIt) {
  for (const std::chrono::milliseconds answer_time : {100ms, 300ms}) {
    for (const bool follows : {false, true}) {
      HmiRig rig{sample_tags(),
                 {.areas = sample_areas, .answer_time = answer_time},
                 {.areas = sample_areas, .auto_hold_time = follows}};
      rig.begin();
      rig.terminal.touch(10, 2);
      rig.run_moving({"temperature"}, 10s);
      EXPECT_LT(std::chrono::abs(rig.core().stats().answer_time.value() - answer_time), 1ms);
      if (follows) {
        EXPECT_THAT(rig.changes(), ElementsAre("jog = true"));
        EXPECT_THAT(rig.warnings, IsEmpty());
        EXPECT_LE(rig.core().stats().hold_time, 2s);
      } else {
        EXPECT_THAT(rig.changes(),
                    ElementsAre("jog = true",
                                "jog = false: the terminal did not prove the press within 500 ms"));
        EXPECT_THAT(rig.warnings, ElementsAre(HasSubstr("set the hold time to auto")));
      }
    }
  }
}

TEST(HmiPresses, PolledTapsAsLongAsTheWarningSaysAllArrive) {
  std::vector<Tag> tags;
  std::vector<std::string> moving;
  for (int group = 0; group < 4; ++group) {
    tags.push_back({.name = "b" + std::to_string(group),
                    .area = Area::bit,
                    .address = 200 * group,
                    .role = TagRole::button});
    tags.push_back(
        {.name = moving.emplace_back("w" + std::to_string(group)), .address = 20 * group});
  }
  HmiRig rig{tags, {.model = Model::ns, .answer_time = 5ms}, {.client = {.model = Model::ns}}};
  rig.run_moving(moving, 3s);
  rig.changes();
  ASSERT_THAT(rig.warnings, ElementsAre(HasSubstr("the shortest safe tap is 2")));
  for (int count = 0; count < 40; ++count) {
    const std::string name = "b" + std::to_string(count % 4);
    rig.terminal.touch_bit(200 * (count % 4));
    rig.run_moving(moving, 200ms);
    rig.terminal.release_bit(200 * (count % 4));
    rig.run_moving(moving, 300ms + count * 20ms);
    ASSERT_THAT(rig.changes(), ElementsAre(name + " = true", name + " = false")) << count;
  }
}

}  // namespace
}  // namespace ptlink::test
