#include <gmock/gmock.h>

#include "hmi/core/rig.hpp"

namespace ptlink::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::IsEmpty;

void hold_jog(HmiRig& rig) {
  rig.begin();
  rig.terminal.touch(10, 2);
  rig.run(3s);
  ASSERT_TRUE(rig.get("jog").on());
  ASSERT_THAT(rig.changes(), ElementsAre("jog = true"));
}

const std::string unproven = "jog = false: the terminal did not prove the press within 500 ms";

void expect_release_in_time(HmiRig& rig, const std::string& release) {
  EXPECT_LE(rig.run_until([&] { return rig.core().has_change(); }), 500ms);
  EXPECT_FALSE(rig.get("jog").on());
  EXPECT_THAT(rig.changes(), testing::Contains(release));
}

TEST(HmiButtons, ASilentLineLetsGoAndThenItTakesANewPress) {
  HmiRig rig;
  hold_jog(rig);
  rig.unplug();
  expect_release_in_time(rig, unproven);
  rig.run(10s);
  rig.plug_in();
  rig.run(5s);
  EXPECT_FALSE(rig.get("jog").on());
  EXPECT_THAT(rig.changes(), ElementsAre(testing::StartsWith("link down: "), "link up"));

  rig.terminal.release(10, 2);
  rig.terminal.touch(10, 2);
  rig.run(1s);
  EXPECT_THAT(rig.changes(), ElementsAre("jog = true"));
}

TEST(HmiButtons, AReleaseThatVanishedIsFound) {
  HmiRig rig;
  hold_jog(rig);
  rig.unseen([&] { rig.terminal.release(10, 2); });
  expect_release_in_time(rig, "jog = false");
}

TEST(HmiButtons, LeavingRunLetsGoEvenUnannouncedOnATerminalThatStillAnswersReads) {
  HmiRig rig{sample_tags(), {.areas = sample_areas, .quirks = {.answers_in_menu = true}}};
  hold_jog(rig);
  rig.unseen([&] { rig.terminal.leave_run(); });
  expect_release_in_time(rig, "jog = false: the link went down");
}

TEST(HmiButtons, APressThatALongStallHeldUpIsLate) {
  HmiRig rig;
  rig.begin();
  rig.line.set_faults({.delay = 4700ms});
  rig.line.inject(sim::Fault::delay_frame);
  rig.terminal.touch(10, 0);
  rig.terminal.release(10, 0);
  rig.run(6s);
  EXPECT_THAT(rig.changes(), ElementsAre(testing::StartsWith("link down"),
                                         "start: a late press: the link was down", "link up"));
  rig.terminal.touch(10, 0);
  rig.run(100ms);
  EXPECT_THAT(rig.changes(), ElementsAre("start = true"));
}

TEST(HmiButtons, AnUnannouncedMenuTakesTheLinkDownThoughReadsAreAnswered) {
  HmiRig rig{sample_tags(), {.areas = sample_areas, .quirks = {.answers_in_menu = true}}};
  rig.begin();
  rig.unseen([&] { rig.terminal.leave_run(); });
  EXPECT_LE(rig.run_until([&] { return !rig.core().online(); }), 5s);
}

TEST(HmiButtons, HeldLooksAtTheTimeEvenIfTheLinkIsNotRun) {
  HmiRig rig;
  hold_jog(rig);
  const std::size_t jog = 1;
  ASSERT_TRUE(rig.core().held(jog, rig.driver.now()));
  EXPECT_FALSE(rig.core().held(jog, rig.driver.now() + 500ms));
  EXPECT_THAT(rig.changes(), ElementsAre(unproven));
}

TEST(HmiButtons, ASwitchFoundOnIsNoPressNotEvenBesideOne) {
  HmiRig rig;
  rig.unseen([&] { rig.terminal.touch(10, 2); });
  rig.begin();
  rig.terminal.touch(10, 0);
  rig.run(5s);
  EXPECT_THAT(rig.changes(), ElementsAre("start = true"));
  EXPECT_THAT(rig.writes(), IsEmpty());
}

TEST(HmiButtons, AnUnreadQueueIsBoundedAndKeepsTheRelease) {
  HmiOptions options{.areas = sample_areas};
  options.client.link.max_events = 5;
  HmiRig rig{sample_tags(), {.areas = sample_areas}, options};
  hold_jog(rig);
  rig.terminal.release(10, 2);
  for (int entry = 1; entry <= 5; ++entry) {
    rig.terminal.enter_numeral(10, Numeral::from(entry));
    rig.run(100ms);
  }
  EXPECT_THAT(rig.changes(), ElementsAre("changes lost", "jog = false", "target = 5"));
}

}  // namespace
}  // namespace ptlink::test
