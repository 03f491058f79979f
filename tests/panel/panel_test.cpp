#include <limits>

#include <gmock/gmock.h>

#include <ptlink/panel.hpp>

#include "panel/frames.hpp"
#include "support/frames.hpp"

namespace ptlink::test {
namespace {

// The addresses of the manuals' PM examples.
const SystemAreas manual_areas{.control = 100, .notify = 110, .window = 120};
const SystemAreas bcd_areas{
    .control = 100, .notify = 110, .window = 120, .coding = NumeralCoding::bcd};

const Panel nt31{manual_areas};
const Panel nt31_bcd{bcd_areas};
const Panel nt620{{.control = 96, .notify = 100}, Model::nt620};

using Changes = std::vector<PanelEvent>;

Changes changes_in(const Panel& panel, const std::string& body) {
  std::error_code error;
  const wire::Message message =
      wire::decode_message(framed(body), {.model = panel.model()}, error).value();
  if (const auto* touch = std::get_if<TouchEvent>(&message)) {
    return panel.interpret(*touch);
  }
  return panel.interpret(std::get<SystemEvent>(message));
}

std::vector<Numeral> numerals(std::initializer_list<std::uint32_t> raw_values) {
  std::vector<Numeral> values;
  for (const std::uint32_t raw : raw_values) {
    values.push_back(Numeral{raw});
  }
  return values;
}

TEST(Panel, ShowsAScreenInTheProjectsCoding) {
  EXPECT_EQ(frames_of(nt31.show_screen(21)), Frames{"WM8010015"});
  EXPECT_EQ(frames_of(nt31_bcd.show_screen(21)), Frames{"WM8010021"});
  EXPECT_EQ(frames_of(nt31.show_screen(3999)), Frames{"WM80100F9F"});
}

TEST(Panel, OffersNoSpecialScreens) {
  for (const int screen : {-1, 0, 4000, 9001, 9999}) {
    EXPECT_REFUSED(nt31.show_screen(screen), Errc::out_of_range, "1 to 3999");
    EXPECT_REFUSED(nt31.open_window(Window::global, screen), Errc::out_of_range, "1 to 3999");
  }
}

TEST(Panel, CodesAnNt620sScreenAsBcd) {
  EXPECT_EQ(nt620.show_screen(21).values.front(), 0x21);
  EXPECT_EQ(nt620.interpret(MemoryEvent{96, {0x21}}), std::vector<PanelEvent>{ScreenChanged{21}});
}

TEST(Panel, ReadsTheScreen) {
  EXPECT_EQ(nt31.read_screen().command.first, 100);
  EXPECT_EQ(nt31.read_screen().interpret({0x15}), 21);
  EXPECT_EQ(nt31_bcd.read_screen().interpret({0x15}), 15);
  EXPECT_REFUSED(nt31_bcd.read_screen().interpret({0x1A}), Errc::invalid_value, "0x001A");
}

TEST(Panel, ReadsTheScreenFromAThreeWordNotifyAreaAsBcd) {
  const Panel compatible{{.control = 0, .notify = 100, .compatible = true}};
  for (const Panel& panel : {nt620, compatible}) {
    EXPECT_EQ(panel.read_screen().command.first, 100);
    EXPECT_EQ(panel.read_screen().interpret({0x31}), 31);
    EXPECT_EQ(panel.read_status().command.first, 102);
  }
}

// Mode 2 is AND, and mode 4 is OR.
TEST(Panel, SoundsOneBuzzerAndStopsTheOthers) {
  EXPECT_EQ(frames_of(nt31.set_buzzer(Buzzer::continuous)),
            (Frames{"WM2010301EDFF", "WM40103012000"}));
  EXPECT_EQ(frames_of(nt31.set_buzzer(Buzzer::short_beeps)),
            (Frames{"WM2010301DDFF", "WM40103011000"}));
  EXPECT_EQ(frames_of(nt31.set_buzzer(Buzzer::long_beeps)),
            (Frames{"WM2010301CFFF", "WM4010301200"}));
  EXPECT_EQ(frames_of(nt31.set_buzzer(Buzzer::off)), Frames{"WM2010301CDFF"});
}

TEST(Panel, ChangesOneControlBitAtATime) {
  EXPECT_EQ(frames_of(nt31.set_blank(true)), Frames{"WM20103017FFF"});
  EXPECT_EQ(frames_of(nt31.set_blank(false)), Frames{"WM40103018000"});
  EXPECT_EQ(frames_of(nt31.set_backlight(Backlight::steady)), Frames{"WM4010301100"});
  EXPECT_EQ(frames_of(nt31.set_backlight(Backlight::flashing)), Frames{"WM2010301FEFF"});
  EXPECT_EQ(frames_of(nt31.set_lock(Lock::windows, true)), Frames{"WM401030140"});
  EXPECT_EQ(frames_of(nt31.set_lock(Lock::input, true)), Frames{"WM401030120"});
  EXPECT_EQ(frames_of(nt31.set_lock(Lock::screen_switching, true)), Frames{"WM401030110"});
  EXPECT_EQ(frames_of(nt31.set_lock(Lock::input, false)), Frames{"WM2010301FFDF"});
}

TEST(Panel, ClearsAHistoryWithAWholePulse) {
  EXPECT_EQ(frames_of(nt31.clear_history(History::display)),
            (Frames{"WM2010301F7FF", "WM4010301800", "WM2010301F7FF"}));
  EXPECT_EQ(frames_of(nt31.clear_history(History::alarm)),
            (Frames{"WM2010301FFFD", "WM40103012", "WM2010301FFFD"}));
}

TEST(Panel, ReadsEachStatusBit) {
  const auto query = nt31.read_status();
  EXPECT_EQ(query.command.first, 111);
  EXPECT_EQ(query.interpret({0x8000}), PanelStatus{.running = true});
  EXPECT_EQ(query.interpret({0x2000}), PanelStatus{.battery_low = true});
  EXPECT_EQ(query.interpret({0x0080}), PanelStatus{.printing = true});
  EXPECT_EQ(query.interpret({0x0040}), PanelStatus{.backlight_off = true});
  EXPECT_EQ(query.interpret({0x0020}), PanelStatus{.global_window_open = true});
  EXPECT_EQ(query.interpret({0x0010}), PanelStatus{.local1_window_open = true});
  EXPECT_EQ(query.interpret({0x0008}), PanelStatus{.local2_window_open = true});
  EXPECT_EQ(query.interpret({0x5F07}), PanelStatus{});
}

TEST(Panel, IgnoresStatusBitsThatAModelLacks) {
  EXPECT_EQ(nt620.read_status().interpret({0xFFFF}),
            (PanelStatus{.running = true, .battery_low = true, .printing = true}));
  EXPECT_FALSE(Panel(manual_areas, Model::nt21).read_status().interpret({0xFFFF}).printing);
}

TEST(Panel, OpensMovesAndClosesWindows) {
  const WindowPosition corner{.x = 160, .y = 99};
  EXPECT_EQ(frames_of(nt31.open_window(Window::global, 16, corner)), Frames{"WM001200310,A0,63"});
  EXPECT_EQ(frames_of(nt31_bcd.open_window(Window::local1, 16, corner)),
            Frames{"WM001230316,160,99"});
  EXPECT_EQ(frames_of(nt31.open_window(Window::local2, 16)), Frames{"WM001260310,0,0"});
  EXPECT_EQ(frames_of(nt31.move_window(Window::local1, {300, 239})), Frames{"WM001240212C,EF"});
  EXPECT_EQ(frames_of(nt31.close_window(Window::local2)), Frames{"WM801260"});
}

TEST(Panel, ReadsAWindow) {
  const auto query = nt31.read_window(Window::local1);
  EXPECT_EQ(query.command.first, 123);
  EXPECT_EQ(query.command.count, 3);
  EXPECT_EQ(query.interpret({0x10, 0xA0, 0x63}), (WindowState{16, {160, 99}}));
}

TEST(Panel, RefusesPositionsThatTheTerminalWouldIgnore) {
  EXPECT_REFUSED(nt31.move_window(Window::global, {10, 19}), Errc::invalid_argument, "grid");
  EXPECT_REFUSED(nt31.move_window(Window::global, {20, 20}), Errc::invalid_argument, "grid");
  EXPECT_REFUSED(nt31.move_window(Window::global, {320, 19}), Errc::out_of_range, "0 to 300");
  EXPECT_REFUSED(nt31.move_window(Window::global, {0, -1}), Errc::out_of_range, "19 to 239");
  EXPECT_REFUSED(nt31.open_window(Window::global, 1, {{0, 259}}), Errc::out_of_range, "19 to 239");
  EXPECT_EQ(frames_of(Panel(manual_areas, Model::nt631).move_window(Window::global, {320, 259})),
            Frames{"WM0012102140,103"});
}

// The manual's example is Friday 27 March 1998, 14:53:30.
const DateTime manual_time{1998, 3, 27, 14, 53, 30};

TEST(Panel, SetsTheClockAsTheManualDoes) {
  EXPECT_EQ(frames_of(nt31_bcd.set_clock(manual_time)), Frames{"WN002540227145330,59803"});
  EXPECT_EQ(nt31.set_clock(manual_time).values, numerals({27145330, 59803}));
  EXPECT_EQ(Panel({.clock_coding = NumeralCoding::bcd}).set_clock(manual_time).values,
            numerals({0x27145330, 0x00059803}));
}

TEST(Panel, CountsWeekdaysFromSunday) {
  EXPECT_EQ(nt31_bcd.set_clock({2004, 2, 29}).values, numerals({0x29000000, 0x00000402}));
  EXPECT_EQ(nt31_bcd.set_clock({2000, 1, 1}).values, numerals({0x01000000, 0x00060001}));
}

TEST(Panel, RefusesTimesThatTheClockCannotHold) {
  for (const DateTime& time : std::initializer_list<DateTime>{{1969, 12, 31},
                                                              {2070, 1, 1},
                                                              {2023, 2, 29},
                                                              {2024, 257, 1},
                                                              {2024, 1, 257},
                                                              {2024, 1, 0},
                                                              {2024, 1, 1, 24},
                                                              {2024, 1, 1, 0, 60},
                                                              {2024, 1, 1, 0, 0, 60},
                                                              {2024, 1, 1, 0, 0, -1}}) {
    EXPECT_REFUSED(nt31.set_clock(time), Errc::out_of_range, "1970 to 2069");
  }
}

TEST(Panel, ReadsTheClockInOneFrame) {
  const auto query = nt31.read_clock();
  EXPECT_EQ(query.command.first, 247);
  EXPECT_EQ(query.command.count, 6);
  EXPECT_EQ(query.interpret(numerals({30, 53, 14, 27, 3, 98})), manual_time);
  EXPECT_EQ(query.interpret(numerals({0, 0, 0, 1, 1, 69})).year, 2069);
  EXPECT_EQ(query.interpret(numerals({0, 0, 0, 1, 1, 70})).year, 1970);
  EXPECT_EQ(nt31_bcd.read_clock().interpret(numerals({0x30, 0x53, 0x14, 0x27, 0x03, 0x98})),
            manual_time);
}

TEST(Panel, RefusesAClockReadingThatIsNoTime) {
  const auto query = nt31.read_clock();
  EXPECT_REFUSED(query.interpret(numerals({0, 0, 0, 0, 0, 0})), Errc::invalid_value, "no time");
  EXPECT_REFUSED(query.interpret(numerals({0, 0, 0, 1, 1, 0x98})), Errc::invalid_value, "coding");
  EXPECT_REFUSED(nt31_bcd.read_clock().interpret(numerals({30, 53, 14, 27, 3, 98})),
                 Errc::invalid_value, "BCD");
}

// Mode 6 is XOR.
TEST(Panel, ChangesOneLampBit) {
  EXPECT_EQ(frames_of(nt31.set_lamp(7, 15, true)), Frames{"WM40007018000"});
  EXPECT_EQ(frames_of(nt31.set_lamp(7, 0, false)), Frames{"WM2000701FFFE"});
  EXPECT_EQ(frames_of(nt31.toggle_lamp(9999, 4)), Frames{"WM699990110"});
  EXPECT_REFUSED(nt31.set_lamp(7, 16, true), Errc::out_of_range, "bit 16");
  EXPECT_REFUSED(nt31.toggle_lamp(7, -1), Errc::out_of_range, "bit -1");
  EXPECT_REFUSED(nt31.toggle_lamp(10000, 0), Errc::out_of_range, "word 10000");
}

TEST(Panel, RefusesWhatAModelLacksByName) {
  const Panel nt21{manual_areas, Model::nt21};
  EXPECT_REFUSED(nt21.read_clock(), Errc::not_supported, "NT21 has no clock");
  EXPECT_REFUSED(nt21.set_clock(manual_time), Errc::not_supported, "NT21 has no clock");
  EXPECT_REFUSED(nt620.read_clock(), Errc::not_supported, "NT620 has no documented clock");
  EXPECT_REFUSED(nt620.set_backlight(Backlight::steady), Errc::not_supported, "backlight");
  EXPECT_REFUSED(nt620.set_lock(Lock::screen_switching, true), Errc::not_supported, "switching");
  EXPECT_REFUSED(nt620.clear_history(History::alarm), Errc::not_supported, "alarm history");
  EXPECT_REFUSED(nt620.close_window(Window::global), Errc::not_supported, "NT620 has no window");
  EXPECT_REFUSED(Panel(manual_areas, Model::nt620), Errc::not_supported, "NT620 has no window");
}

TEST(Panel, NamesTheAreaThatItNeeds) {
  const Panel bare{SystemAreas{}};
  EXPECT_REFUSED(bare.show_screen(1), Errc::invalid_argument, "control area");
  EXPECT_REFUSED(bare.read_screen(), Errc::invalid_argument, "control area");
  EXPECT_REFUSED(bare.set_buzzer(Buzzer::off), Errc::invalid_argument, "control area");
  EXPECT_REFUSED(bare.read_status(), Errc::invalid_argument, "notify area");
  EXPECT_REFUSED(bare.read_window(Window::global), Errc::invalid_argument, "window area");
}

TEST(Panel, RefusesAreasThatOverlapOrStickOut) {
  EXPECT_NO_THROW(Panel({.control = 0, .notify = 5, .window = 9991}));
  EXPECT_REFUSED(Panel({.control = 0, .notify = 4}), Errc::invalid_argument, "words 0-4");
  EXPECT_REFUSED(Panel({.control = 2, .notify = 0, .compatible = true}), Errc::invalid_argument,
                 "control area starts inside the notify area");
  EXPECT_REFUSED(Panel({.window = 9992}), Errc::out_of_range, "window area");
  EXPECT_REFUSED(Panel({.notify = -1}), Errc::out_of_range, "notify area");
  EXPECT_REFUSED(Panel({.control = std::numeric_limits<int>::max()}), Errc::out_of_range,
                 "control area");
}

TEST(PanelEvents, ReadsTheManualsNotifications) {
  EXPECT_EQ(changes_in(nt31, "PM0100011540"), Changes{ScreenChanged{21}});
  EXPECT_EQ(changes_in(nt31, "PM0111018080AC"),
            (Changes{StatusChanged{{.running = true, .printing = true}}}));
  EXPECT_EQ(changes_in(nt31, "PM01200310,A0,6371"),
            (Changes{WindowChanged{Window::global, {16, {160, 99}}}}));
  EXPECT_EQ(changes_in(nt31, "PM01200310,118,639A"),
            (Changes{WindowChanged{Window::global, {16, {280, 99}}}}));
  EXPECT_EQ(changes_in(nt31, "ST0102301300010D"), (Changes{SwitchChanged{102, 0, true}}));
}

TEST(PanelEvents, ReadsTheNt620sWholeNotifyArea) {
  EXPECT_EQ(nt620.interpret(SystemEvent{100, {0x0031, 0x0000, 0x9000}}),
            (Changes{ScreenChanged{31}, StatusChanged{{.running = true}}}));
}

TEST(PanelEvents, GivesOneChangeForEachSwitch) {
  EXPECT_EQ(
      nt31.interpret(TouchEvent{.word = 5, .value = 0x8006, .changed = 0x8003}),
      (Changes{SwitchChanged{5, 0, false}, SwitchChanged{5, 1, true}, SwitchChanged{5, 15, true}}));
}

TEST(PanelEvents, TellsTheWindowsApart) {
  EXPECT_EQ(nt31_bcd.interpret(MemoryEvent{123, {0x16, 0x160, 0x99, 0, 0x20, 0x19}}),
            (Changes{WindowChanged{Window::local1, {16, {160, 99}}},
                     WindowChanged{Window::local2, {0, {20, 19}}}}));
}

TEST(PanelEvents, FollowsTheCodingOfEvents) {
  SystemAreas areas = bcd_areas;
  EXPECT_EQ(changes_in(Panel{areas}, "PM0100011540"), Changes{ScreenChanged{15}});
  areas.event_coding = NumeralCoding::binary;
  EXPECT_EQ(changes_in(Panel{areas}, "PM0100011540"), Changes{ScreenChanged{21}});
}

TEST(PanelEvents, ReportsBadBcd) {
  EXPECT_EQ(changes_in(nt31_bcd, "PM01200310,A0,6371"), (Changes{InvalidNumber{121, 0xA0}}));
  EXPECT_EQ(nt31_bcd.interpret(SystemEvent{100, {0xF}}), (Changes{InvalidNumber{100, 0xF}}));
}

TEST(PanelEvents, IgnoresEverythingElse) {
  for (const Event& event : std::initializer_list<Event>{
           SystemEvent{110, {1}}, SystemEvent{120, {1, 2}}, SystemEvent{121, {1, 2, 3}},
           MemoryEvent{0, {1}}, NumeralEvent{100, {1}}, EventsLost{}, LinkEvent{}}) {
    EXPECT_EQ(nt31.interpret(event), Changes{});
  }
  EXPECT_EQ(changes_in(Panel{SystemAreas{}}, "PM0100011540"), Changes{});
}

TEST(DateTime, ConvertsFromAndToChrono) {
  const std::chrono::local_seconds time{std::chrono::seconds{891'010'410}};
  const DateTime expected{1998, 3, 27, 14, 53, 30};
  EXPECT_EQ(DateTime::from(time), expected);
  EXPECT_TRUE(expected.local_time() == time);

  // Every time zone is a whole number of quarter hours from UTC, and less than 15 hours.
  const DateTime here = DateTime::from(std::chrono::sys_seconds{time.time_since_epoch()});
  const std::int64_t offset = (here.local_time() - time).count();
  EXPECT_EQ(offset % 900, 0);
  EXPECT_LT(std::abs(offset), 15 * 3600);
}

}  // namespace
}  // namespace ptlink::test
