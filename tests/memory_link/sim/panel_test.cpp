#include <chrono>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ptlink/sim/terminal.hpp>

#include "link/sim/frames.hpp"

namespace ptlink::sim::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::IsEmpty;

// The addresses of the manuals' examples.
constexpr SystemAreas manual_areas{.control = 100, .notify = 110, .window = 120};

TEST(SimulatedPanel, SendsTheManualsScreenAndWindowNotifications) {
  Terminal terminal{{.areas = manual_areas}};
  EXPECT_TRUE(terminal.change_screen(21));
  EXPECT_TRUE(terminal.open_window(Window::global, 16, {.x = 280, .y = 99}));
  EXPECT_TRUE(terminal.move_window(Window::global, {.x = 160, .y = 99}));
  EXPECT_TRUE(terminal.close_window(Window::global));
  EXPECT_FALSE(terminal.move_window(Window::global, {.x = 160, .y = 99}));
  EXPECT_EQ(sent_by(terminal), (Frames{framed("PM0100011540"), framed("PM01200310,118,639A"),
                                       summed("PM0111018020"), framed("PM01200310,A0,6371"),
                                       summed("PM0120030,A0,63"), summed("PM0111018000")}));
}

TEST(SimulatedPanel, CodesNumbersAsTheScreenDataSays) {
  Terminal terminal{{.areas = {.control = 100, .notify = 110, .coding = NumeralCoding::bcd}}};
  terminal.change_screen(21);
  terminal.enter_numeral(142, {});
  EXPECT_EQ(sent_by(terminal).front(), summed("PM01000121"));
  EXPECT_EQ(terminal.word(110), 0x142);
  ask(terminal, "WM8010035");
  EXPECT_EQ(terminal.screen(), 35);
  ask(terminal, "WM801003A");
  EXPECT_EQ(terminal.screen(), 35);
}

TEST(SimulatedPanel, UsesTheOlderNotifyAreaWhereItShould) {
  Terminal compatible{{.areas = {.notify = 110, .compatible = true}}};
  compatible.set_battery_low(true);
  EXPECT_EQ(sent_by(compatible), Frames{summed("PM011201A000")});

  Terminal old{{.model = Model::nt620, .areas = {.control = 0, .notify = 100}}};
  old.change_screen(31);
  EXPECT_EQ(sent_by(old), Frames{summed("PM010003003100008000")});
}

TEST(SimulatedPanel, AScreenChangeLetsGoOfHeldSwitches) {
  Terminal terminal{{.areas = manual_areas}};
  terminal.touch(200, 0);
  terminal.touch(200, 4);
  sent_by(terminal);
  EXPECT_EQ(ask(terminal, "WM801002"), (Frames{framed("WM001F"), summed("ST020000000011")}));
  EXPECT_EQ(terminal.screen(), 2);
}

TEST(SimulatedPanel, FollowsTheControlBits) {
  Terminal terminal{{.areas = manual_areas}};
  EXPECT_EQ(terminal.word(103), 0x8100);
  ask(terminal, "WM40103010200");
  EXPECT_EQ(terminal.buzzer(), Buzzer::long_beeps);
  ask(terminal, "WM40103011000");
  EXPECT_EQ(terminal.buzzer(), Buzzer::short_beeps);
  ask(terminal, "WM40103012000");
  EXPECT_EQ(terminal.buzzer(), Buzzer::continuous);
  EXPECT_FALSE(terminal.blanked());
  EXPECT_EQ(terminal.backlight(), Backlight::steady);

  EXPECT_EQ(ask(terminal, "WM801030"), (Frames{framed("WM001F"), summed("PM0111018040")}));
  EXPECT_EQ(terminal.buzzer(), Buzzer::off);
  EXPECT_TRUE(terminal.blanked());
  EXPECT_EQ(terminal.backlight(), Backlight::flashing);
}

TEST(SimulatedPanel, EachLockStopsItsOwnAction) {
  for (const int bit : {0x20, 0x40, 0x10}) {
    Terminal terminal{{.areas = manual_areas}};
    ask(terminal, fmt::format("WM4010301{:X}", bit));
    EXPECT_EQ(terminal.enter_numeral(1, {1}), bit != 0x20);
    EXPECT_EQ(terminal.enter_string(1, "a"), bit != 0x20);
    EXPECT_EQ(terminal.open_window(Window::local1, 5, {.x = 0, .y = 19}), bit != 0x40);
    EXPECT_EQ(terminal.change_screen(2), bit != 0x10);
  }
}

TEST(SimulatedPanel, ClearsAHistoryWhenItsBitRises) {
  Terminal terminal{{.areas = manual_areas}};
  terminal.change_screen(2);
  terminal.raise_alarm(7);
  ask(terminal, "WM4010301800");
  EXPECT_THAT(terminal.history(History::display), IsEmpty());
  EXPECT_THAT(terminal.history(History::alarm), ElementsAre(7));

  ask(terminal, "WM801003");
  ask(terminal, "WM4010301802");
  EXPECT_THAT(terminal.history(History::display), ElementsAre(3));
  EXPECT_THAT(terminal.history(History::alarm), IsEmpty());
}

TEST(SimulatedPanel, FollowsTheWindowArea) {
  Terminal terminal{{.areas = manual_areas}};
  EXPECT_EQ(ask(terminal, "WM001260310,A0,63"), (Frames{framed("WM001F"), summed("PM0111018008")}));
  const WindowState opened{.screen = 16, .position = {.x = 160, .y = 99}};
  EXPECT_EQ(terminal.window(Window::local2), opened);

  ask(terminal, "WM0012702A1,63");
  EXPECT_EQ(terminal.window(Window::local2), opened) << "a move off the grid is ignored";

  ask(terminal, "WM80126FA0");
  EXPECT_FALSE(terminal.status().local2_window_open) << "4000 is no screen";
  EXPECT_EQ(terminal.word(126), 0);
}

TEST(SimulatedPanel, TheMenuClosesTheGlobalWindowAndKeepsItsNumber) {
  Terminal terminal{{.areas = manual_areas}};
  ask(terminal, "WM001200310,A0,63");
  terminal.leave_run();
  terminal.enter_run();
  ask(terminal, "WM800001");
  EXPECT_EQ(terminal.status(), PanelStatus{.running = true});
  EXPECT_EQ(terminal.word(120), 16);
}

TEST(SimulatedClock, IsSetAsInTheManualsExampleAndRuns) {
  Terminal terminal{{.areas = {.coding = NumeralCoding::bcd}}};
  ask(terminal, "WN002540227145330,00059803", Time{10s});
  EXPECT_EQ(terminal.clock(), (DateTime{1998, 3, 27, 14, 53, 30}));
  EXPECT_EQ(ask(terminal, "RN0024709", Time{10s + 10h + 1s}),
            Frames{summed("RN02470931,53,0,28,3,98,6,0,0")});
}

TEST(SimulatedClock, CanBeSetInTwoStepsThroughADateThatDoesNotExist) {
  Terminal terminal{{.clock = {.year = 2024, .month = 2, .day = 1}}};
  ask(terminal, fmt::format("WN80254{:X}", 31120000), Time{0s});
  ask(terminal, fmt::format("WN80255{:X}", 2403), Time{2s});
  EXPECT_EQ(terminal.clock(), (DateTime{2024, 3, 31, 12, 0, 2}));
}

TEST(SimulatedClock, IgnoresWritesToItsReadingsAndImpossibleSettings) {
  const DateTime start{2030, 6, 15, 8, 30, 45};
  Terminal terminal{{.clock = start}};
  EXPECT_EQ(ask(terminal, "WN00246037,7,7"), Frames{framed("WN0020")});
  EXPECT_EQ(ask(terminal, "RN0024603"), Frames{summed("RN0246037,2D,1E")});
  EXPECT_EQ(ask(terminal, "CN0"), Frames{framed("CN000C")});
  ask(terminal, fmt::format("WN80254{:X}", 1250000));
  EXPECT_EQ(terminal.clock(), start);
}

}  // namespace
}  // namespace ptlink::sim::test
