#include <chrono>
#include <set>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ptlink/sim/terminal.hpp>

#include "link/sim/frames.hpp"

namespace ptlink::sim::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::StartsWith;

constexpr Time start{};

Frames sent_until(Terminal& terminal, std::chrono::milliseconds time) {
  terminal.advance(start + time);
  return sent_by(terminal);
}

std::vector<Time::duration> answer_times(std::uint64_t seed) {
  Terminal terminal{{.answer_time = 20ms, .jitter = 3ms, .seed = seed}};
  std::vector<Time::duration> times;
  for (Time now = start; now < start + 50s; now += 1s) {
    terminal.receive(framed("RM80012"), now);
    times.push_back(terminal.deadline().value_or(now) - now);
  }
  return times;
}

TEST(SlowTerminal, TakesItsTimeOverOneRequestAfterTheOther) {
  Terminal terminal{{.answer_time = 50ms}};
  terminal.receive(framed("RM80012") + framed("RM80013") + framed("RM80014"), start);
  EXPECT_EQ(terminal.deadline(), start + 50ms);
  EXPECT_THAT(sent_until(terminal, 49ms), IsEmpty());
  EXPECT_EQ(sent_until(terminal, 50ms), Frames{summed("RM0012010")});
  EXPECT_EQ(sent_until(terminal, 149ms), Frames{summed("RM0013010")});
  EXPECT_EQ(sent_until(terminal, 150ms), Frames{summed("RM0014010")});
  EXPECT_EQ(terminal.deadline(), std::nullopt);
}

TEST(SlowTerminal, NotifiesOnlyAfterTheAnswerInHand) {
  Terminal terminal{{.answer_time = 50ms}};
  terminal.receive(framed("RM80012"), start);
  terminal.touch(12, 0);
  EXPECT_THAT(sent_until(terminal, 49ms), IsEmpty());
  EXPECT_THAT(sent_until(terminal, 50ms), ElementsAre(summed("RM0012010"), StartsWith("\x1BST")));
  terminal.release(12, 0);
  EXPECT_THAT(sent_by(terminal), ElementsAre(StartsWith("\x1BST")));
}

TEST(SlowTerminal, JittersAsItsSeedHasIt) {
  const std::vector<Time::duration> times = answer_times(1);
  EXPECT_THAT((std::set(times.begin(), times.end())), ElementsAre(20ms, 21ms, 22ms, 23ms));
  EXPECT_EQ(times, answer_times(1));
  EXPECT_NE(times, answer_times(2));
}

TEST(SlowTerminal, ReportsTheOperatorsScreenAndPressOnceItHasRedrawn) {
  Terminal terminal{{.areas = {.control = 100}, .redraw_time = 1500ms}};
  terminal.change_screen(2);
  terminal.receive(framed("RM80012"), start + 1s);
  EXPECT_TRUE(terminal.touch(12, 0));
  EXPECT_THAT(sent_until(terminal, 1499ms), IsEmpty());
  EXPECT_THAT(sent_until(terminal, 1500ms),
              ElementsAre(StartsWith("\x1BPM"), StartsWith("\x1BST"), summed("RM0012011")));
}

TEST(SlowTerminal, AcknowledgesTheHostsScreenAndThenRedraws) {
  for (const Model model : {Model::nt31, Model::ns}) {
    // An NS takes its addresses in hexadecimal.
    const SystemAreas areas =
        model == Model::ns ? SystemAreas{.system_words = 0x100} : SystemAreas{.control = 100};
    Terminal terminal{{.model = model, .areas = areas, .answer_time = 20ms, .redraw_time = 1s}};
    terminal.receive(framed("WM801002") + framed("RM80012"), start);
    EXPECT_THAT(sent_until(terminal, 20ms), ElementsAre(StartsWith("\x1BWM")));
    EXPECT_THAT(sent_until(terminal, 1039ms), IsEmpty());
    EXPECT_EQ(sent_until(terminal, 1040ms), Frames{summed("RM0012010")});
  }
}

TEST(SlowTerminal, DropsRequestsDuringARedrawIfAsked) {
  Terminal terminal{{.areas = {.control = 100}, .redraw_time = 1s, .redraw_drops_requests = true}};
  terminal.set_word(100, 2);
  terminal.receive(framed("RM80012"), start + 999ms);
  terminal.receive(framed("RM80013"), start + 1s);
  EXPECT_EQ(sent_until(terminal, 2s), Frames{summed("RM0013010")});
}

TEST(SlowTerminal, IsDeafMuteAndNumbWhileItRestarts) {
  Terminal terminal{{.areas = {.notify = 110}, .answer_time = 20ms, .restart_time = 3s}};
  terminal.receive(framed("RM80012") + framed("RM80013"), start);
  terminal.power_cycle(start);
  terminal.receive(framed("RM80014"), start + 2999ms);
  terminal.set_battery_low(true);
  EXPECT_TRUE(terminal.restarting());
  EXPECT_FALSE(terminal.touch(12, 0));
  EXPECT_FALSE(terminal.enter_numeral(1, Numeral::from(5)));
  EXPECT_THAT(sent_until(terminal, 3s), IsEmpty());
  terminal.receive(framed("RM80015"), start + 3s);
  EXPECT_EQ(sent_until(terminal, 4s), Frames{summed("RM0015010")});
}

TEST(SlowTerminal, TakesUpABufferedRequestAfterTheWriteTime) {
  Terminal terminal{{.response = false,
                     .areas = {.control = 100},
                     .quirks = {.write_time = 100ms},
                     .redraw_time = 1s}};
  terminal.change_screen(2);
  terminal.receive(framed("WM800127") + framed("RM80012"), start);
  EXPECT_THAT(sent_until(terminal, 1s), ElementsAre(StartsWith("\x1BPM")));
  EXPECT_EQ(terminal.deadline(), start + 1100ms);
  EXPECT_EQ(sent_until(terminal, 1100ms), Frames{summed("RM0012017")});
}

TEST(SlowTerminal, RefusesATimeOutOfRange) {
  EXPECT_THROW(Terminal({.answer_time = -1ms}), Error);
  EXPECT_THROW(Terminal({.jitter = -1ms}), Error);
  EXPECT_THROW(Terminal({.redraw_time = 25h}), Error);
  EXPECT_THROW(Terminal({.restart_time = 25h}), Error);
}

}  // namespace
}  // namespace ptlink::sim::test
