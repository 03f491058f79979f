// Whether a value that differs is the operator's, or shows that the memory was lost.

#include <set>

#include <gmock/gmock.h>

#include "hmi/core/rig.hpp"

namespace ptlink::test {
namespace {

using namespace std::chrono_literals;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

constexpr SystemAreas system_memory{.system_bits = 20000, .system_words = 30000};
const HmiOptions for_ns{.areas = system_memory, .client = {.model = Model::ns}};

void cut_link_for(HmiRig& rig, const std::function<void()>& action) {
  rig.unplug();
  rig.run(6s);
  action();
  rig.run(1s);
  rig.changes();
  rig.plug_in();
  ASSERT_EQ(rig.sync(), "");
}

TEST(HmiEvidence, EachInputOfOneNotificationIsAnEntry) {
  HmiRig rig{{{.name = "a", .address = 17000, .role = TagRole::input},
              {.name = "b", .address = 17001, .role = TagRole::input}},
             {.model = Model::ns, .areas = system_memory},
             for_ns};
  rig.set("a", 900);
  rig.set("b", 5);
  rig.begin();
  rig.terminal.change_words(17000, {0, 7});
  rig.run(5s);
  EXPECT_THAT(rig.changes(), ElementsAre("a = 0", "b = 7"));
  EXPECT_THAT(rig.writes(), IsEmpty());
}

TEST(HmiEvidence, APolledSwitchMayGoOffJustBeforeARedraw) {
  for (std::chrono::milliseconds delay = 0ms; delay < 300ms; delay += 20ms) {
    HmiRig rig{{{.name = "count", .address = 300},
                {.name = "auto", .area = Area::bit, .address = 40, .role = TagRole::input}},
               {.model = Model::ns, .areas = system_memory, .redraw_time = 1200ms},
               for_ns};
    rig.set("auto", true);
    rig.begin();
    rig.run_moving({"count"}, 1s + delay);
    rig.terminal.release_bit(40);
    rig.terminal.change_screen(3);
    rig.run_moving({"count"}, 5s);
    ASSERT_THAT(rig.changes(), testing::UnorderedElementsAre("auto = false", "screen 3"));
    EXPECT_FALSE(rig.terminal.bit(40));
  }
}

TEST(HmiEvidence, TheOperatorMayGoToScreenOneThroughARedraw) {
  for (const bool drops : {false, true}) {
    HmiRig rig{sample_tags(),
               {.areas = sample_areas, .redraw_time = 1500ms, .redraw_drops_requests = drops}};
    rig.show_screen(9);
    rig.begin();
    rig.run_moving({"temperature"}, 3s);
    rig.terminal.change_screen(1);
    rig.run_moving({"temperature"}, 10s);
    EXPECT_THAT(rig.changes(), ElementsAre("screen 1"));
    EXPECT_THAT(rig.warnings, IsEmpty());
    EXPECT_EQ(rig.terminal.screen(), 1);
  }
}

TEST(HmiEvidence, AnUnnotifiedZeroIsTheOperatorsAndWithoutAMarkerDrawsOneWarning) {
  const Tag toggle{.name = "auto", .area = Area::bit, .role = TagRole::input};
  for (const bool has_marker : {false, true}) {
    HmiRig rig{
        sample_tags_and(has_marker ? std::vector{toggle, sample_marker} : std::vector{toggle})};
    rig.set("target", 300);
    rig.set("auto", true);
    rig.begin();
    rig.run_moving({"temperature"}, 2s);
    rig.terminal.set_numeral(10, {});
    rig.terminal.set_bit(0, false);
    rig.run_moving({"temperature"}, 10s);
    EXPECT_THAT(rig.changes(), testing::UnorderedElementsAre("target = 0", "auto = false"));
    EXPECT_EQ(rig.warnings.size(), has_marker ? 0U : 1U);
    EXPECT_EQ(rig.terminal.numeral(10).raw, 0U);
  }
}

TEST(HmiEvidence, AMovingDisplayIsReadAfterARestartBeforeItIsWrittenAgain) {
  for (const bool response : {true, false}) {
    for (std::chrono::milliseconds restart = 300ms; restart < 5s; restart += 400ms) {
      HmiRig rig{sample_tags(),
                 {.response = response, .areas = sample_areas, .restart_time = restart}};
      rig.set("target", 800);
      rig.begin();
      rig.run_moving({"temperature"}, 1s);
      rig.wipe();
      rig.run_moving({"temperature"}, 10s);
      const std::vector<std::string> changes = rig.changes();
      EXPECT_THAT(changes, Contains(StartsWith("restored target: 'temperature' has changed")));
      EXPECT_THAT(changes, testing::Not(Contains("target = 0")));
      EXPECT_EQ(rig.terminal.numeral(10).raw, 800U) << response << ", " << restart.count();
    }
  }
}

TEST(HmiEvidence, ASpareTerminalGetsOurValues) {
  for (const bool has_marker : {false, true}) {
    HmiRig rig{has_marker ? sample_tags_and({sample_marker}) : sample_tags()};
    rig.set("temperature", 23.7);
    rig.set("target", 800);
    rig.begin();
    cut_link_for(rig, [&] {
      for (const int entry : {1, 10, 499}) {
        rig.terminal.set_numeral(entry, Numeral::from(55));
      }
    });
    EXPECT_THAT(rig.changes(), ElementsAre("link up", StartsWith("restored target: ")));
    EXPECT_EQ(rig.terminal.numeral(1).raw, 237U);
    EXPECT_EQ(rig.terminal.numeral(10).raw, 800U);
  }
}

TEST(HmiEvidence, EachRestoreGivesTheMarkerANewValue) {
  HmiRig rig{{sample_marker}};
  std::set<std::uint32_t> values{0};
  for (int restore = 0; restore < 20; ++restore) {
    rig.run(4s);
    EXPECT_TRUE(values.insert(rig.terminal.numeral(499).raw).second);
    rig.wipe();
  }
}

TEST(HmiEvidence, AZeroFromAnOutageIsPutBackOnlyIfNothingVouchesForIt) {
  const Tag word_marker{.name = "marker", .address = 499, .role = TagRole::marker};
  for (const Tag& marker : {sample_marker, word_marker}) {
    HmiRig rig{sample_tags_and({marker})};
    rig.set("target", 800);
    rig.begin();
    cut_link_for(rig, [&] { rig.terminal.set_numeral(10, {}); });
    if (marker.area == Area::numeral) {
      EXPECT_THAT(rig.changes(), ElementsAre("link up", "target = 0"));
    } else {
      EXPECT_THAT(rig.changes(), ElementsAre("link up", StartsWith("restored target: ")));
      EXPECT_THAT(rig.warnings, ElementsAre(HasSubstr("a marker in a numeral")));
      EXPECT_EQ(rig.terminal.numeral(10).raw, 800U);
    }
  }
}

TEST(HmiEvidence, ADisplayThatTheOperatorChangesIsPutBackWithOneWarning) {
  HmiRig rig;
  rig.set("temperature", 23.7);
  rig.begin();
  for (const int value : {5, 6}) {
    rig.terminal.enter_numeral(1, Numeral::from(value));
    rig.run(5s);
    EXPECT_EQ(rig.terminal.numeral(1).raw, 237U);
  }
  EXPECT_THAT(rig.changes(), IsEmpty());
  EXPECT_THAT(rig.warnings, ElementsAre(HasSubstr("'temperature' was changed at the terminal")));
}

TEST(HmiEvidence, ADisplayThatKeepsChangingByItselfStopsBeingEvidence) {
  HmiRig rig;
  rig.set("temperature", 23.7);
  rig.begin();
  for (int second = 0; second < 120; ++second) {
    rig.terminal.set_numeral(1, Numeral::from(5));
    rig.run(1s);
  }
  EXPECT_EQ(rig.changes().size(), 3U);
  EXPECT_THAT(rig.warnings, ElementsAre(HasSubstr("'temperature' was changed at the terminal")));
}

TEST(HmiEvidence, ABadEntryIsPutBackToWhatTheTerminalHeldEvenIfThatDoesNotFitEither) {
  HmiRig rig{
      {{.name = "speed", .area = Area::numeral, .role = TagRole::input, .min = 10, .max = 100}}};
  rig.begin();
  rig.terminal.enter_numeral(0, Numeral::from(500));
  rig.run(1s);
  EXPECT_THAT(rig.changes(), ElementsAre("speed: 500 rejected"));
  EXPECT_EQ(rig.terminal.numeral(0).raw, 0U);
  EXPECT_FALSE(rig.get("speed").known());
}

TEST(HmiEvidence, AChangeSaysWhenAndHowItWasLearned) {
  HmiRig rig;
  rig.begin();
  const hmi::WallTime entered = hmi::WallTime{} + rig.driver.now().time_since_epoch();
  rig.terminal.enter_numeral(10, Numeral::from(5));
  rig.run(5s);
  rig.terminal.set_numeral(10, Numeral::from(6));
  rig.run(60s);
  const HmiChange notified = rig.core().take_change().value();
  const HmiChange read = rig.core().take_change().value();
  EXPECT_EQ(notified.origin, HmiChange::Origin::notified);
  EXPECT_LT(std::chrono::abs(notified.time - entered), 50ms);
  EXPECT_EQ(read.origin, HmiChange::Origin::read);
  EXPECT_LT(std::chrono::abs(read.time - entered - 5500ms), 600ms);
}

}  // namespace
}  // namespace ptlink::test
