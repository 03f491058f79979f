// The parts of the core, each without a line or a terminal.

#include <gmock/gmock.h>

#include "hmi/core/memory_check.hpp"
#include "hmi/core/scheduler.hpp"

namespace ptlink::hmi {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::StartsWith;

TEST(HmiTiming, ARedrawOrTwoDoNotMoveTheEstimate) {
  Timing timing{{.auto_hold_time = true}};
  for (const Duration answer : {20ms, 900ms, 20ms, 20ms, 20ms, 900ms, 20ms, 20ms}) {
    timing.note_answer(answer);
  }
  EXPECT_EQ(timing.answer_time(), 20ms);
  EXPECT_EQ(timing.hold_time(), 500ms);
  EXPECT_FALSE(timing.too_slow_to_hold());
}

TEST(HmiTiming, TheHoldTimeFollowsTheAnswersUpToTwoSeconds) {
  Timing timing{{.auto_hold_time = true}};
  for (int count = 0; count < 16; ++count) {
    timing.note_answer(600ms);
  }
  EXPECT_EQ(timing.hold_time(), 2s);
  EXPECT_TRUE(timing.too_slow_to_hold());
  EXPECT_EQ((Timing{{.client = {.serial = {.baud = 1200}}, .auto_hold_time = true}}.hold_time()),
            4s);
}

class HmiParts : public testing::Test {
 protected:
  // In the order of their addresses.
  enum : std::size_t { button, level, target };

  void pass(Duration time) {
    for (const TimePoint end = now + time; now < end;) {
      now = std::min<TimePoint>(end, now + times::wake);
      link.advance(now, {});
      store.advance(now);
    }
  }

  void bring_link_up() {
    link.port_opened();
    link.answered(now, true);
    link.report_up();
    taken();
  }

  void write(std::size_t slot, std::uint32_t number) {
    store.set(slot, {number}, true);
    store.write_started(slot);
    store.write_ended(slot, now, true);
    store.read(slot, {number}, now);
    pass(10ms);
  }

  std::vector<std::string> taken() {
    std::vector<std::string> texts;
    while (const std::optional<HmiChange> change = changes.pop()) {
      texts.push_back(to_string(*change));
    }
    return texts;
  }

  TimePoint now{};
  Wiring wiring{
      std::make_shared<const TagTable>(
          std::vector<Tag>{
              {.name = "button", .bit = 0, .role = TagRole::button},
              {.name = "level", .area = Area::numeral},
              {.name = "target", .area = Area::numeral, .address = 9, .role = TagRole::input}},
          HmiOptions{}),
      {}};
  Timing timing{{}};
  ChangeQueue changes{wiring.tags(), 100};
  LinkMonitor link{changes};
  Store store{wiring, changes};
};

TEST_F(HmiParts, NoNewKindOfChangeComesBeforeTheLinksFirst) {
  changes.warn(Warning::damage, "first");
  changes.warn(Warning::damage, "second");
  EXPECT_THAT(taken(), IsEmpty());
  link.fail({Errc::no_answer, "silence"}, LinkState::no_port);
  EXPECT_THAT(taken(), ElementsAre("link down: silence", "warning: first"));
}

TEST_F(HmiParts, TheLinkIsBehindUntilAPingFromAfterThePauseIsAnswered) {
  bring_link_up();
  const TimePoint before = now;
  EXPECT_FALSE(link.advance(now += 2999ms, {}));
  EXPECT_TRUE(link.advance(now += 3s, {}));
  EXPECT_FALSE(link.answered(before, true));
  EXPECT_FALSE(link.answered(now, false));
  EXPECT_TRUE(link.lateness_since(now));
  EXPECT_TRUE(link.answered(now, true));
  EXPECT_FALSE(link.lateness_since(now));
  EXPECT_TRUE(link.lateness_since(before));
  EXPECT_THAT(taken(), IsEmpty());
}

TEST_F(HmiParts, TheStoreReadsAnInputBeforeItWritesAPresetFromAnOutage) {
  write(target, 800);
  store.set(target, {300}, false);
  store.start_afresh();
  EXPECT_FALSE(store.needs_write(target));
  store.read(target, {800}, now);
  EXPECT_TRUE(store.needs_write(target));
}

TEST_F(HmiParts, AReferenceSpeaksOnlyForTheReadingsBeforeIt) {
  bring_link_up();
  Evidence evidence{wiring, store, 1};
  MemoryCheck memory{wiring, store, evidence, changes};
  write(level, 5);
  write(target, 800);
  pass(1s);
  memory.update(now);
  pass(10ms);
  memory.take_reading(target, {0}, now, now);
  for (const std::uint32_t reading : {5U, 0U}) {
    EXPECT_THAT(taken(), IsEmpty());
    ASSERT_EQ(evidence.next_reference(), level);
    memory.take_reading(level, {reading}, now, now);
    evidence.reference_read();
    pass(10ms);
    EXPECT_EQ(memory.update(now), reading == 0);
  }
  memory.take_reading(target, {0}, now, now);
  memory.update(now);
  EXPECT_THAT(taken(), ElementsAre(StartsWith("restored target: ")));
}

TEST_F(HmiParts, AHoldNeedsBothOfItsProofs) {
  bring_link_up();
  Buttons buttons{wiring, timing, link, changes};
  buttons.notified(button, true, false, now);
  pass(400ms);
  buttons.seen(button, true, Origin::read, now, now);
  EXPECT_FALSE(buttons.expire(now + 58ms));
  EXPECT_TRUE(buttons.expire(now + 59ms));
  EXPECT_THAT(taken(), ElementsAre("button = true", "button = false"));
}

TEST_F(HmiParts, TheSchedulerLetsNewsPassAProofOnlyWhileThereIsTime) {
  bring_link_up();
  const Evidence evidence{wiring, store, 1};
  Buttons buttons{wiring, timing, link, changes};
  const ClockKeeper clock{false, wiring.panel(), {}, changes};
  Scheduler scheduler{wiring, timing, store, evidence, buttons, clock};
  buttons.notified(button, true, false, now);
  store.set(level, {1}, true);
  EXPECT_THAT(scheduler.next(now + 300ms).value().frame.slots, ElementsAre(level));
  EXPECT_THAT(scheduler.next(now + 380ms).value().frame.slots, ElementsAre(button));
}

}  // namespace
}  // namespace ptlink::hmi
