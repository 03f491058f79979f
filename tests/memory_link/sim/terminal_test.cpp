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
using testing::StartsWith;

TEST(Terminal, AnswersTheManualsReadOfTwoWords) {
  Terminal terminal;
  terminal.set_word(10, 0x0123);
  terminal.set_word(11, 0x8000);
  terminal.receive("\x1BRM0001002\r", {});
  EXPECT_THAT(terminal.take_output(), ElementsAre(Output{.bytes = "\x1BRM001002123,800067\r"}));
  EXPECT_EQ(ask(terminal, "RM80012"), Frames{summed("RM0012010")});
}

TEST(Terminal, TakesACommandAByteAtATime) {
  Terminal terminal;
  for (const char byte : framed("WN80142000004B0")) {
    terminal.receive({&byte, 1}, {});
  }
  EXPECT_EQ(sent_by(terminal), Frames{framed("WN0020")});
  EXPECT_EQ(terminal.numeral(142).value(), 1200);
}

TEST(Terminal, SplitsLongReplies) {
  Terminal terminal;
  EXPECT_THAT(ask(terminal, "RN101239924"),
              ElementsAre(StartsWith("\x1BRN012320"), StartsWith("\x1BRN014320"),
                          StartsWith("\x1BRN016320"), StartsWith("\x1BRN018320"),
                          StartsWith("\x1BRN020319")));
  EXPECT_THAT(ask(terminal, "RM0990000"),
              ElementsAre(StartsWith("\x1BRM990050"), StartsWith("\x1BRM995050")));
  EXPECT_THAT(ask(terminal, "RB0000000"), ElementsAre(StartsWith("\x1BRB000000")));

  terminal.set_string(8, "F\xC3\xBCll");
  EXPECT_EQ(ask(terminal, "RS0000702"), (Frames{summed("RS0007" + std::string(40, ' ')),
                                                summed("RS0008F\xFCll" + std::string(36, ' '))}));
}

TEST(Terminal, AsAnNsRunsTheFramesOfThatDialect) {
  const std::vector<std::pair<std::string, std::string>> exchanges{
      {"WB1000A06ACA0", framed("WB0014")},
      {"RB1000A0617", framed("RB000A06AC6A")},
      {"FB1000000FF1B1", framed("FB0003")},
      {"RB000FF09", summed("RB00FF098000")},
      {"WM103E8022C06,4E931E", framed("WM001F")},
      {"WM303E801FFEF4A", framed("WM001F")},
      {"WM503E8011096", framed("WM001F")},
      {"WM603E8011", framed("WM001F")},
      {"RM003E802", summed("RM03E8022C17,4E93")},
      {"FM1000000FF123455", framed("FM000E")},
      {"RM000FF02", summed("RM00FF021234,0")},
      {"RM97FFFFC", summed("RM7FFF010")},
      {"RM07FFF02", framed("ER0315")},
      {"PT0", framed("ER0113")}};
  Terminal terminal{{.model = Model::ns}};
  for (const auto& [command, reply] : exchanges) {
    EXPECT_EQ(ask(terminal, command), Frames{reply}) << command;
  }
  EXPECT_EQ(terminal.word(1000), 0x2C17);
  EXPECT_THAT(ask(terminal, "RM0000000"),
              ElementsAre(StartsWith("\x1BRM000050"), StartsWith("\x1BRM003250")));
}

TEST(Terminal, SendsTheManualsFixedReplies) {
  const std::vector<std::pair<std::string, std::string>> exchanges{
      {"PT0", "PT001F"},      {"WM800011", "WM001F"},    {"WN800011", "WN0020"},
      {"WS00001A", "WS0025"}, {"WB800010001", "WB0014"}, {"FM000010002F", "FM000E"},
      {"CN0", "CN000C"},      {"CS0", "CS0011"},         {"CB000010002", "CB0000"},
      {"MC000", "MC000B"}};
  Terminal terminal;
  for (const auto& [command, reply] : exchanges) {
    EXPECT_EQ(ask(terminal, command), Frames{framed(reply)}) << command;
  }
}

TEST(Terminal, WithResponseOffAcknowledgesNoWriteButStillRefuses) {
  Terminal terminal{{.response = false}};
  for (const char* command : {"WM800017", "WN800011", "WS00001A", "WB800010001", "CN0"}) {
    EXPECT_THAT(ask(terminal, command), IsEmpty()) << command;
  }
  EXPECT_EQ(terminal.word(1), 7);
  EXPECT_EQ(ask(terminal, "PT0"), Frames{framed("PT001F")});
  EXPECT_EQ(ask(terminal, "WN820001"), Frames{framed("ER0315")});
  terminal.set_response(true);
  EXPECT_EQ(ask(terminal, "WM800017"), Frames{framed("WM001F")});
}

TEST(Terminal, CombinesWordsAsTheManualsExampleDoes) {
  const std::vector<std::pair<char, int>> results{
      {'0', 0x1234}, {'2', 0x1014}, {'4', 0x3676}, {'6', 0x2662}};
  for (const auto& [mode, result] : results) {
    Terminal terminal;
    terminal.set_word(5, 0x3456);
    ask(terminal, fmt::format("WM{}0005011234", mode));
    EXPECT_EQ(terminal.word(5), result) << mode;
  }
}

TEST(Terminal, PacksBitsAsTheManualsExamplesDo) {
  Terminal terminal;
  for (const int entry : {23, 24, 26, 27, 29, 31, 32, 33, 35, 39, 41}) {
    terminal.set_bit(entry, true);
  }
  EXPECT_EQ(ask(terminal, "RB0002318"), Frames{summed("RB002318175B,0001")});

  ask(terminal, "WB0005120B643,000F");
  std::vector<int> on;
  for (int entry = 50; entry < 90; ++entry) {
    if (terminal.bit(entry)) {
      on.push_back(entry);
    }
  }
  EXPECT_THAT(on, ElementsAre(51, 52, 57, 60, 61, 63, 64, 66, 67, 68, 69, 70));
}

TEST(Terminal, FillsAndClearsBothBoundsAndNoMore) {
  Terminal terminal;
  ask(terminal, "FM000020003ABC");
  EXPECT_EQ(ask(terminal, "RM0000104"), Frames{summed("RM0001040,ABC,ABC,0")});

  ask(terminal, "WN00001041,2,3,4");
  ask(terminal, "CN000020003");
  EXPECT_EQ(ask(terminal, "RN0000104"), Frames{summed("RN0001041,0,0,4")});

  terminal.set_string(499, "writable");
  terminal.set_string(500, "fixed");
  ask(terminal, "CS0");
  EXPECT_EQ(terminal.raw_string(499), std::string(40, ' '));
  EXPECT_EQ(terminal.string(500), "fixed");

  terminal.set_bit(999, true);
  ask(terminal, "CB0");
  EXPECT_FALSE(terminal.bit(999));
}

TEST(Terminal, PadsItsComment) {
  Terminal terminal{{.comment = "LINE 4"}};
  EXPECT_EQ(ask(terminal, "FR0"), Frames{summed("FRLINE 4" + std::string(22, ' '))});
}

TEST(Terminal, CanCodeStringsAsHex) {
  Terminal terminal{{.strings = StringCoding::hex}};
  EXPECT_EQ(ask(terminal, "WS000034F4B"), Frames{framed("WS0025")});
  EXPECT_EQ(terminal.string(3), "OK");
  EXPECT_EQ(ask(terminal, "RS80003"), Frames{summed("RS00034F4B")});
}

TEST(Terminal, RefusesBadCommandsWithTheManualsCodes) {
  const std::vector<std::pair<std::string, std::string>> refusals{
      {"XY0", "ER0113"},      {"RM00010020", "ER0214"}, {"RM0999902", "ER0315"},
      {"WS00500A", "ER0315"}, {"RM2001002", "ER0416"},  {"RM0001A02", "ER0517"},
      {"RR0", "ER0618"},      {"RN101239925", "ER1013"}};
  Terminal terminal;
  for (const auto& [command, reply] : refusals) {
    EXPECT_EQ(ask(terminal, command), Frames{framed(reply)}) << command;
  }
  terminal.line_error();
  EXPECT_EQ(sent_by(terminal), Frames{framed("ER1114")});
}

TEST(Terminal, RefusesWhatItsTablesDoNotHold) {
  Terminal small{{.numeral_count = 512, .string_count = 256, .bit_count = 256}};
  for (const char* command : {"RN0051102", "WN00511021,2", "RS80256", "WS00256A", "RB80256",
                              "CN000000512", "CS000000256", "CB000000256"}) {
    EXPECT_EQ(ask(small, command), Frames{framed("ER0315")}) << command;
  }
  EXPECT_EQ(ask(small, "RN80511"), Frames{summed("RN0511010")});

  Terminal old{{.model = Model::nt620}};
  EXPECT_EQ(ask(old, "RN81000"), Frames{framed("ER0315")});
  EXPECT_EQ(ask(old, "WS00256A"), Frames{framed("ER0315")});
}

TEST(Terminal, IgnoresBytesOutsideFramesAndRefusesACutOrEndlessOne) {
  Terminal terminal;
  terminal.receive("junk\r\n PT0\r", {});
  EXPECT_THAT(sent_by(terminal), IsEmpty());
  EXPECT_EQ(terminal.deadline(), std::nullopt);

  terminal.receive("\x1BWM80001\x1BPT0\r", {});
  EXPECT_EQ(sent_by(terminal), (Frames{framed("ER0214"), framed("PT001F")}));
  EXPECT_EQ(ask(terminal, "WM0" + std::string(1000, '1')), Frames{framed("ER0214")});
}

TEST(Terminal, HaltsAfterATruncatedCommand) {
  Terminal terminal{{.areas = {.notify = 110}}};
  terminal.receive("\x1BRM00", Time{1s});
  EXPECT_EQ(terminal.deadline(), Time{6s});
  terminal.advance(Time{5999ms});
  EXPECT_EQ(terminal.mode(), Mode::run);
  terminal.advance(Time{6s});
  EXPECT_EQ(terminal.mode(), Mode::halted);
  EXPECT_EQ(sent_by(terminal), Frames{summed("PM0111010")});
  EXPECT_THAT(ask(terminal, "PT0", Time{7s}), IsEmpty());

  terminal.enter_run();
  EXPECT_EQ(ask(terminal, "PT0", Time{8s}), (Frames{summed("PM0111018000"), framed("PT001F")}));
}

TEST(Terminal, IsDeafAndMuteOutsideRun) {
  Terminal terminal;
  terminal.leave_run();
  EXPECT_THAT(ask(terminal, "WM800011"), IsEmpty());
  EXPECT_FALSE(terminal.touch(1, 1));
  EXPECT_FALSE(terminal.enter_numeral(1, {1}));
  EXPECT_EQ(terminal.word(1), 0);
  EXPECT_THAT(sent_by(terminal), IsEmpty());
}

TEST(Terminal, EntersTransmitModeOnPortAOnly) {
  Terminal terminal{{.areas = {.notify = 110}}};
  terminal.touch(102, 0);
  sent_by(terminal);
  EXPECT_EQ(ask(terminal, "MC000"),
            (Frames{summed("SM0102010"), framed("MC000B"), summed("PM0111010")}));
  EXPECT_EQ(terminal.mode(), Mode::transmit);

  Terminal on_b{{.port_b = true}};
  EXPECT_EQ(ask(on_b, "MC000"), Frames{framed("ER1013")});
  EXPECT_EQ(on_b.mode(), Mode::run);
}

TEST(Terminal, SendsTheManualsNotificationsAndRepeatsTheLast) {
  Terminal terminal;
  terminal.set_word(102, 0x3012);
  EXPECT_TRUE(terminal.touch(102, 0));
  EXPECT_TRUE(terminal.release(102, 0));
  EXPECT_TRUE(terminal.enter_numeral(142, Numeral::from(240)));
  EXPECT_TRUE(terminal.enter_numeral(150, Numeral::from(30000, NumeralCoding::bcd)));
  EXPECT_TRUE(terminal.change_words(7, {1, 0xAB}));
  EXPECT_TRUE(terminal.enter_string(210, "OMRON"));
  EXPECT_EQ(sent_by(terminal), (Frames{framed("ST0102301300010D"), summed("ST010230120001"),
                                       framed("SN0142000000F019"), framed("SN01500003000005"),
                                       summed("SM0007021,AB"), framed("SS0210OMRON0F")}));
  EXPECT_EQ(ask(terminal, "RR0"), Frames{framed("SS0210OMRON0F")});
  EXPECT_EQ(terminal.string(210), "OMRON");
  EXPECT_EQ(terminal.word(8), 0xAB);
}

TEST(Terminal, KeepsMemoryThroughAPowerCycleUnlessTheBatteryIsLow) {
  Terminal terminal;
  terminal.enter_numeral(1, {5});
  terminal.leave_run();
  terminal.power_cycle({});
  EXPECT_EQ(ask(terminal, "RR0"), Frames{framed("ER0618")});
  EXPECT_EQ(terminal.numeral(1).raw, 5U);

  terminal.set_battery_low(true);
  terminal.power_cycle({});
  EXPECT_EQ(terminal.numeral(1).raw, 0U);
}

TEST(Terminal, RefusesBadInputByName) {
  Terminal terminal;
  EXPECT_EQ(error_from([&] { terminal.touch(10000, 0); }).code(), Errc::out_of_range);
  EXPECT_EQ(error_from([&] { terminal.touch(0, 16); }).code(), Errc::out_of_range);
  EXPECT_EQ(error_from([&] { terminal.set_bit(-1, true); }).code(), Errc::out_of_range);
  EXPECT_EQ(error_from([&] { terminal.enter_numeral(247, {}); }).code(), Errc::out_of_range);
  EXPECT_EQ(error_from([&] { terminal.enter_string(500, "a"); }).code(), Errc::out_of_range);
  EXPECT_EQ(error_from([&] { terminal.enter_string(0, "a\r"); }).code(), Errc::text_has_delimiter);
  EXPECT_EQ(error_from([&] { terminal.set_string(0, std::string(41, 'a')); }).code(),
            Errc::text_too_long);
  EXPECT_EQ(error_from([&] { terminal.change_words(9999, {1, 2}); }).code(), Errc::out_of_range);
  EXPECT_EQ(error_from([&] { terminal.change_screen(2); }).code(), Errc::invalid_argument);
  EXPECT_THAT(sent_by(terminal), IsEmpty());
}

TEST(Terminal, RefusesBadOptions) {
  const auto error_with = [](const TerminalOptions& options) {
    return error_from([&] { const Terminal terminal{options}; }).code();
  };
  EXPECT_EQ(error_with({.numeral_count = 2001}), Errc::out_of_range);
  EXPECT_EQ(error_with({.comment = std::string(29, 'a')}), Errc::text_too_long);
  EXPECT_EQ(error_with({.areas = {.control = 9996}}), Errc::out_of_range);
  EXPECT_EQ(error_with({.areas = {.control = 100, .notify = 104}}), Errc::invalid_argument);
  EXPECT_EQ(error_with({.model = Model::nt620, .areas = {.window = 0}}), Errc::not_supported);
  EXPECT_EQ(error_with({.clock = {.year = 2023, .month = 2, .day = 29}}), Errc::invalid_argument);
  EXPECT_EQ(error_with({.command_timeout = 0s}), Errc::invalid_argument);
}

}  // namespace
}  // namespace ptlink::sim::test
