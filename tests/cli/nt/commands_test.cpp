// The subcommands that run one or two commands on a terminal.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "cli/terminal_fixture.hpp"

namespace ptlink::test {
namespace {

using sim::Terminal;
using testing::HasSubstr;

TEST(Read, PrintsATableOrJson) {
  Bench bench;
  bench.call(&Terminal::set_word, 10, std::uint16_t{0x123});
  bench.call(&Terminal::set_word, 11, std::uint16_t{0x8000});
  EXPECT_EQ(bench.run("read word 0010 2 --json"),
            prints("{\"area\":\"word\",\"first\":10,\"values\":[291,32768]}\n"));
  EXPECT_EQ(bench.run("read word 0xA 2"), prints("word  value  hex\n"
                                                 "  10    291  0x0123\n"
                                                 "  11  32768  0x8000\n"));
  bench.call(&Terminal::set_bit, 4, true);
  EXPECT_EQ(bench.run("read bit 3 2 --json"),
            prints("{\"area\":\"bit\",\"first\":3,\"values\":[false,true]}\n"));
}

TEST(Read, CodesNumeralsAsTold) {
  Bench bench;
  bench.call(&Terminal::set_numeral, 7, Numeral{0xF0000015});
  EXPECT_THAT(bench.run("read numeral 7 --json").out, HasSubstr("[-268435435]"));
  EXPECT_THAT(bench.run("read numeral 7 --json --numerals bcd").out, HasSubstr("[-15]"));
  EXPECT_THAT(bench.run("read numeral 7 --json --numerals raw").out, HasSubstr("[4026531861]"));
}

TEST(Read, GoesOnPastAnEntryThatIsNotBcd) {
  Bench bench;
  bench.call(&Terminal::set_numeral, 8, Numeral{0xAB});
  bench.call(&Terminal::set_numeral, 9, Numeral{0x12});
  EXPECT_EQ(bench.run("read numeral 8 2 --numerals bcd"),
            (ToolResult{1,
                        "numeral    value  hex\n"
                        "      8  not BCD  0x000000AB\n"
                        "      9       12  0x00000012\n",
                        "ptlink: numeral 8 holds 0x000000AB, which is not BCD; try '--numerals "
                        "binary' or 'raw'\n"}));
  bench.call(&Terminal::set_numeral, 10, Numeral{0xA});
  const ToolResult result = bench.run("read numeral 7 4 --numerals bcd --json");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr("[0,null,12,null]"));
  EXPECT_THAT(result.err, HasSubstr("(the first of 2)"));
}

TEST(Read, EscapesTheTerminalsText) {
  Bench bench;
  bench.call(&Terminal::set_raw_string, 3, "\xFC\x07\x9B!");
  EXPECT_EQ(bench.run("read string 3"), prints("string  value\n     3  ü\\x07\\x9B!\n"));
  EXPECT_EQ(bench.run("read string 3 --json"),
            prints("{\"area\":\"string\",\"first\":3,\"values\":[\"ü\\u0007\\u009b!\"]}\n"));
  EXPECT_THAT(bench.run("read string 3 --charset cp437").out, HasSubstr("ⁿ\\x07¢!"));
}

TEST(Read, OfALongRangeShowsProgressOnATerminal) {
  Bench bench;
  bench.call(&Terminal::set_word, 259, std::uint16_t{7});
  const ToolResult result = run_ptlink(bench.arguments("read word 10 250"), "", {.terminal = true});
  EXPECT_THAT(result.out, testing::EndsWith(" 259      7  0x0007\n"));
  EXPECT_THAT(result.err, HasSubstr("Reading words: 200 of 250 (80%)"));
}

TEST(Write, SendsTheManualsFrames) {
  Bench bench;
  EXPECT_EQ(bench.run("write numeral 142 1200 --no-checksum"), prints("Wrote numeral 142.\n"));
  EXPECT_THAT(bench.sent(), testing::ContainsRegex("eWN801420*4B0.r"));
  EXPECT_EQ(bench.run("read word 10 2 --no-checksum").status, 0);
  EXPECT_THAT(bench.sent(), HasSubstr("\\eRM0001002\\r"));
}

TEST(Write, TakesEachKindOfValue) {
  for (const bool response : {true, false}) {
    Bench bench{{.response = response}};
    EXPECT_EQ(bench.run("write numeral 1 -15 -0x10 0010 --verify"),
              prints("Wrote numerals 1-3.\n"));
    EXPECT_EQ(bench.call(&Terminal::numeral, 1).raw, 0xFFFFFFF1);
    EXPECT_EQ(bench.call(&Terminal::numeral, 2).raw, 0xFFFFFFF0);
    EXPECT_EQ(bench.call(&Terminal::numeral, 3).raw, 10U);
    EXPECT_EQ(bench.run("write numeral 1 -15 --numerals bcd").status, 0);
    EXPECT_EQ(bench.call(&Terminal::numeral, 1).raw, 0xF0000015);
    EXPECT_EQ(bench.run("write bit 0 on 0 TRUE").status, 0);
    EXPECT_THAT(bench.run("read bit 0 3 --json").out, HasSubstr("[true,false,true]"));
  }
}

TEST(Write, CombinesWords) {
  Bench bench;
  for (const auto& [op, result] : {std::pair{"and", 0x1014}, {"or", 0x3676}, {"xor", 0x2662}}) {
    bench.call(&Terminal::set_word, 5, std::uint16_t{0x3456});
    EXPECT_EQ(bench.run("write word 5 0x1234 --op", {op}).status, 0);
    EXPECT_EQ(bench.call(&Terminal::word, 5), result);
  }
}

TEST(Write, KeepsTextAsItWasTyped) {
  const Arguments texts{"Füllstand", "[a,b]", "",   "++",    "{}", "%%",
                        "ping",      "\"q\"", "-5", "\x01x", "a=b"};
  const Arguments dashed{"--json", "-x", "--"};
  Bench bench;
  EXPECT_EQ(bench.run("write string 0", texts + Arguments{"--"} + dashed),
            prints("Wrote strings 0-13.\n"));
  int entry = 0;
  for (const std::string& text : texts + dashed) {
    EXPECT_EQ(bench.call(&Terminal::string, entry++), text);
  }
}

TEST(Write, PadsAndCodesStringsAsTold) {
  Bench bench{{.strings = StringCoding::hex}};
  EXPECT_EQ(bench.run("write string 3 AB --length 4 --strings hex").status, 0);
  EXPECT_THAT(bench.sent(), testing::ContainsRegex("eWS1000341422020...r"));
}

TEST(Write, ToTheClockIsPointedOut) {
  EXPECT_THAT(Bench{}.run("write numeral 246 1 2").err, HasSubstr("247-253 show the clock"));
}

TEST(Write, ThatFailsHalfwaySaysWhatIsConfirmed) {
  Bench bench{{.numeral_count = 512}};
  EXPECT_THAT(bench.run("write numeral 480", Arguments(50, "9")),
              testing::AllOf(fails(1, "ER 03"), fails(1, "20 of 50 confirmed"),
                             fails(1, "Confirmed: numerals 480-499.")));
  EXPECT_EQ(bench.call(&Terminal::numeral, 499).raw, 9U);
}

TEST(Write, ThatVanishesIsCaughtByVerify) {
  Bench bench{{.response = false}};
  bench.server().inject(sim::Fault::drop_frame, sim::Direction::to_device, 1);
  EXPECT_THAT(bench.run("write word 5 1 --verify --response off --retries 0"),
              fails(1, "read back"));
}

TEST(Write, AnXorInDoubtExitsWithFourAndRunsOnce) {
  Bench bench;
  bench.server().inject(sim::Fault::hang_up, sim::Direction::to_device, 1);
  EXPECT_THAT(bench.run("write word 5 1 --op xor --response on"), fails(4, "outcome unknown"));
  EXPECT_EQ(bench.call(&Terminal::word, 5), 1);
}

TEST(FillAndClear, IncludeTheLastAddress) {
  Bench bench;
  EXPECT_EQ(bench.run("fill 2 3 7 --verify"), prints("Filled words 2-3.\n"));
  EXPECT_THAT(bench.run("read word 1 4 --json").out, HasSubstr("[0,7,7,0]"));
  EXPECT_EQ(bench.run("write numeral 0 1 1 1 1").status, 0);
  EXPECT_EQ(bench.run("clear numeral 1 2"), prints("Cleared numerals 1-2.\n"));
  EXPECT_THAT(bench.run("read numeral 0 4 --json").out, HasSubstr("[1,0,0,1]"));
  EXPECT_EQ(bench.run("clear numeral --all --json"),
            prints("{\"area\":\"numeral\",\"all\":true}\n"));
  EXPECT_THAT(bench.run("read numeral 0 4 --json").out, HasSubstr("[0,0,0,0]"));
}

TEST(Control, PingCommentAndTransmitMode) {
  Bench bench{{.comment = "Presse Süd"}};
  EXPECT_EQ(bench.run("ping --json"), prints("{\"running\":true}\n"));
  EXPECT_EQ(bench.run("comment --json"), prints("{\"comment\":\"Presse Süd\"}\n"));
  EXPECT_EQ(bench.run("transmit-mode --yes").status, 0);
  EXPECT_EQ(bench.call(&Terminal::mode), sim::Mode::transmit);
  EXPECT_THAT(bench.run("ping --timeout 20 --retries 0"),
              testing::AllOf(fails(3, "9600 8N1"), fails(3, "RUN mode"), fails(3, "cable")));
}

TEST(Control, AMissingPortExitsWithThree) {
  EXPECT_THAT(run_ptlink({"ping", "--port", ScratchDirectory{}.path("none")}),
              fails(3, "cannot open"));
}

TEST(Control, TraceShowsTimedFramesOnStandardError) {
  const ToolResult result = Bench{}.run("ping --trace --json");
  EXPECT_EQ(result.out, "{\"running\":true}\n");
  EXPECT_THAT(result.err,
              testing::AllOf(HasSubstr(" > \\ePT1F0\\r\n"), HasSubstr(" < \\ePT001F\\r\n")));
}

TEST(Control, CtrlCEndsAWaitForTheTerminal) {
  Bench bench;
  bench.call(&Terminal::leave_run);
  RunningTool tool{bench.arguments("read word 0 --trace")};
  tool.wait_for_error("> ");
  tool.interrupt();
  EXPECT_THAT(tool.finish(), fails(130, "ptlink: interrupted"));
}

const sim::TerminalOptions with_areas{.areas = {.control = 100, .notify = 110, .window = 120}};

TEST(PanelCommands, ScreenAndBuzzer) {
  Bench bench{with_areas};
  EXPECT_EQ(bench.run("screen 21 --control-area 100"), prints("Switched to screen 21.\n"));
  EXPECT_EQ(bench.call(&Terminal::screen), 21);
  EXPECT_EQ(bench.run("screen --control-area 100"), prints("21\n"));
  EXPECT_EQ(bench.run("buzzer long --control-area 100 --json"), prints("{\"buzzer\":\"long\"}\n"));
  EXPECT_EQ(bench.call(&Terminal::buzzer), Buzzer::long_beeps);
  EXPECT_FALSE(bench.call(&Terminal::blanked));
}

TEST(PanelCommands, CodeScreenNumbersLikeNumeralsUnlessTold) {
  Bench bench;
  EXPECT_EQ(bench.run("screen 21 --control-area 100 --numerals bcd").status, 0);
  EXPECT_EQ(bench.call(&Terminal::word, 100), 0x21);
  EXPECT_EQ(bench.run("screen 21 --control-area 100 --numerals bcd --area-coding binary").status,
            0);
  EXPECT_EQ(bench.call(&Terminal::word, 100), 21);
}

TEST(PanelCommands, WindowsAndStatus) {
  Bench bench{with_areas};
  EXPECT_EQ(bench.run("window local1 --open 16 --at 160,99 --window-area 120 --json"),
            prints("{\"window\":\"local1\",\"screen\":16,\"x\":160,\"y\":99}\n"));
  EXPECT_EQ(bench.run("window local1 --at 20,39 --window-area 120").status, 0);
  EXPECT_EQ(bench.run("window --window-area 120"),
            prints("global window is closed\nlocal1 window shows screen 16 at 20,39\nlocal2 window "
                   "is closed\n"));
  bench.call(&Terminal::set_battery_low, true);
  EXPECT_EQ(
      bench.run("status --notify-area 110 --json"),
      prints(R"({"running":true,"battery_low":true,"printing":false,"backlight_off":false,)"
             R"("global_window_open":false,"local1_window_open":true,"local2_window_open":false})"
             "\n"));
  EXPECT_EQ(bench.run("window local1 --close --window-area 120"),
            prints("local1 window is closed\n"));
}

TEST(PanelCommands, ClockIsReadAndSynchronised) {
  Bench bench{{.clock = {.year = 1998, .month = 3, .day = 27, .hour = 14}}};
  EXPECT_THAT(bench.run("clock").out,
              testing::AllOf(HasSubstr("1998-03-27 14:0"), HasSubstr("s behind this computer")));
  EXPECT_THAT(bench.run("clock --json").out, HasSubstr("{\"clock\":\"1998-03-27T14:0"));
  EXPECT_EQ(bench.run("clock --sync").status, 0);
  EXPECT_GT(bench.call(&Terminal::clock).year, 2020);
}

}  // namespace
}  // namespace ptlink::test
