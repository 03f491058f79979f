// The tool behind gateways, and with terminals that read the manuals in other ways.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "cli/terminal_fixture.hpp"

namespace ptlink::test {
namespace {

using namespace std::chrono_literals;
using sim::Terminal;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

struct Equipment {
  const char* name;
  sim::Quirks quirks{};
  bool response = true;
  std::optional<sim::GatewayOptions> gateway{};
};

sim::TerminalOptions small_terminal(const sim::Quirks& quirks = {}) {
  return {.numeral_count = 20, .string_count = 30, .bit_count = 9, .quirks = quirks};
}

class ToolWith : public testing::TestWithParam<Equipment> {
 protected:
  static sim::TerminalOptions terminal() {
    sim::TerminalOptions options = small_terminal(GetParam().quirks);
    options.response = GetParam().response;
    options.areas.control = 100;
    return options;
  }

  // A busy terminal is found out by a timeout.
  ToolResult run(const std::string& command_line, const Arguments& more = {}) {
    const bool busy = GetParam().quirks.write_time > 0ms;
    return bench.run(command_line + (busy ? " --timeout 300 --retries 9" : ""), more);
  }

  Bench bench{terminal(), GetParam().gateway};
};

INSTANTIATE_TEST_SUITE_P(
    Each, ToolWith,
    testing::Values(
        Equipment{.name = "Banner", .gateway = {{.greeting = "\r\nPort 1 [9600N81]\r\n\r\n"}}},
        Equipment{.name = "Queues", .gateway = {{.keeps_input = true, .drops_output = true}}},
        Equipment{.name = "Takeover", .gateway = {{.newcomer = sim::Newcomer::takes_over}}},
        Equipment{.name = "FewerCommands", .quirks = {.fewer_commands = true}},
        Equipment{.name = "TrimmedStrings", .quirks = {.trims_strings = true}},
        Equipment{.name = "ZeroedControlWord", .quirks = {.zeroed_control_word = true}},
        Equipment{.name = "SlowAcknowledgement", .quirks = {.write_time = 20ms}},
        Equipment{.name = "SlowAndSilent", .quirks = {.write_time = 20ms}, .response = false}),
    [](const auto& equipment) { return equipment.param.name; });

TEST_P(ToolWith, EverydayCommandsWork) {
  bench.call(&Terminal::touch, 5, 0);
  EXPECT_EQ(run("ping").status, 0);
  EXPECT_EQ(run("write string 3 Haÿ --verify"), prints("Wrote string 3.\n"));
  EXPECT_EQ(run("write word 7 5 --op xor"), prints("Wrote word 7.\n"));
  EXPECT_EQ(bench.call(&Terminal::word, 7), 5);
  EXPECT_THAT(run("read string 2 2 --json").out, HasSubstr(R"(["","Haÿ"])"));
  EXPECT_EQ(run("buzzer short --control-area 100").status, 0);
  EXPECT_EQ(bench.call(&Terminal::buzzer), Buzzer::short_beeps);
  EXPECT_FALSE(bench.call(&Terminal::blanked));
  const ToolResult doctor = run("doctor");
  EXPECT_EQ(doctor.status, 0) << doctor;
}

TEST_P(ToolWith, ADumpLoadsBack) {
  const ScratchDirectory scratch;
  bench.call(&Terminal::set_string, 4, "four");
  ASSERT_EQ(run("dump --area numeral,string,bit", {scratch.path("d")}).status, 0);
  bench.call(&Terminal::set_string, 4, "other");
  EXPECT_EQ(run("load --verify", {scratch.path("d")}).status, 0);
  EXPECT_EQ(bench.call(&Terminal::string, 4), "four");
}

TEST(ToolBehindAGateway, WatchNeverPrintsAPressThatWasKept) {
  Bench bench{{}, {{.keeps_input = true}}};
  bench.call(&Terminal::touch, 102, 0);
  RunningTool tool{bench.arguments("watch --json --count 1 --trace --heartbeat 20")};
  tool.wait_for_error("< \\ePT00");
  bench.call(&Terminal::enter_numeral, 1, Numeral{2});
  EXPECT_EQ(tool.finish().out, R"({"event":"lost"}
{"event":"numeral","entry":1,"value":2}
)");
}

TEST(ToolBehindAGateway, WatchReportsBeingKickedAsOneOutage) {
  Bench bench{{}, {{.greeting = "Hello\r\n", .newcomer = sim::Newcomer::takes_over}}};
  RunningTool tool{bench.arguments("watch --json --trace")};
  tool.wait_for_error("< \\eRM");
  bench.run("ping");
  EXPECT_EQ(tool.next_line(), R"({"event":"link","up":false})");
  EXPECT_EQ(tool.next_line(), R"({"event":"lost"})");
  EXPECT_EQ(tool.next_line(), R"({"event":"link","up":true})");
}

TEST(ToolBehindAGateway, DumpAndLoadCarryOnAfterDroppedConnections) {
  Bench bench{small_terminal(), sim::GatewayOptions{}};
  bench.server().set_faults({.outage = 1ms});
  const ScratchDirectory scratch;
  bench.call(&Terminal::set_word, 9999, std::uint16_t{7});
  for (const std::string command : {"dump", "load"}) {
    for (const int frames_spared : {1, 30, 60}) {
      bench.server().inject(sim::Fault::hang_up, sim::Direction::to_device, frames_spared);
    }
    const ToolResult result = bench.run(command + " --retries 20", {scratch.path("d")});
    EXPECT_EQ(result.status, 0) << result;
    EXPECT_THAT(result.out, HasSubstr("10000 words, 20 numerals, 30 strings, 9 bits"));
    EXPECT_THAT(result.err, AllOf(HasSubstr("Waiting to carry on"), HasSubstr("competing")));
    EXPECT_EQ(bench.call(&Terminal::word, 9999), 7);
    bench.call(&Terminal::set_word, 9999, std::uint16_t{0});
  }
}

TEST(ToolBehindAGateway, TelnetIsNamedAndChangesNoText) {
  Bench bench{{}, {{.telnet = true}}};
  EXPECT_THAT(bench.run("write string 0 --no-checksum", {"Haÿ les"}), fails(3, "Telnet"));
  EXPECT_THAT(bench.run("load -", {}, "area,address,value\nstring,0,a\nstring,1,ÿ\n"),
              fails(3, "in string 1; set it to raw TCP. Nothing was written"));
  EXPECT_EQ(bench.call(&Terminal::string, 0), "");
  bench.call(&Terminal::set_string, 0, "Haÿ les");
  EXPECT_THAT(bench.run("read string 0").out, HasSubstr("Haÿ les"));
  const ToolResult doctor = bench.run("doctor");
  EXPECT_EQ(doctor.status, 1);
  EXPECT_THAT(doctor.out, AllOf(HasSubstr("FAIL  gateway"), HasSubstr("ok    line")));
}

TEST(ToolOnAnNt620, SkipsTheTableThatIsMissing) {
  Bench bench{small_terminal({.fewer_commands = true})};
  const ScratchDirectory scratch;
  const ToolResult dump = bench.run("dump --area numeral,bit", {scratch.path("d")});
  EXPECT_EQ(dump.status, 0);
  EXPECT_EQ(dump.err, "The terminal has no bit table.\n");
  EXPECT_THAT(bench.run("dump --area bit", {scratch.path("d")}), fails(1, "was not touched"));
  EXPECT_THAT(bench.run("load -", {}, "area,address,value\nword,1,1\nbit,1,1\n"),
              fails(1, "has no bit table. Nothing was written"));
  EXPECT_THAT(bench.run("doctor").out, HasSubstr("30 strings, no bit table"));
  EXPECT_THAT(bench.run("ping").err, HasSubstr("no ping command"));
}

TEST(ToolOnAnNt620, WritesBcdScreensAndKeepsTheDisplayOn) {
  Bench bench{
      {.model = Model::nt620, .areas = {.control = 100}, .quirks = {.zeroed_control_word = true}}};
  const auto run = [&bench](const std::string& command) {
    return bench.run("--model nt620 --control-area 100 " + command);
  };
  EXPECT_EQ(run("screen 21"), prints("Switched to screen 21.\n"));
  EXPECT_EQ(bench.call(&Terminal::word, 100), 0x21);
  run("buzzer continuous");
  EXPECT_EQ(bench.call(&Terminal::word, 103), 0xA000);
  EXPECT_EQ(run("screen --blank --json"), prints("{\"blank\":true}\n"));
  run("buzzer short");
  EXPECT_TRUE(bench.call(&Terminal::blanked));
  run("screen --unblank");
  EXPECT_FALSE(bench.call(&Terminal::blanked));
}

TEST(ToolOutsideRun, NamesTheModeAndDoesNotScanIfReadsAreAnswered) {
  Bench bench{{.quirks = {.answers_in_menu = true}}};
  bench.call(&Terminal::leave_run);
  EXPECT_THAT(bench.run("ping --timeout 300"), fails(3, "check that it is in RUN mode"));
  if (!bench.server().port().starts_with("tcp")) {
    const ToolResult doctor = bench.run("doctor --scan --timeout 300");
    EXPECT_THAT(doctor.out, HasSubstr("not needed"));
    EXPECT_THAT(doctor.err, Not(HasSubstr("Warning")));
  }
}

TEST(DumpOfAStringWithCr, TellsManyOfThemFromTheWrongCoding) {
  Bench bench{small_terminal({.holds_delimiters = true})};
  for (int entry = 0; entry < 26; ++entry) {
    bench.call(&Terminal::set_raw_string, entry, "bar\r");
  }
  const ScratchDirectory scratch;
  EXPECT_THAT(bench.run("dump --area string", {scratch.path("d")}).out,
              HasSubstr("Saved 4 strings"));
  EXPECT_THAT(Bench{{.strings = StringCoding::hex}}.run("dump --area string", {scratch.path("e")}),
              fails(3, "the string coding"));
}

TEST(DumpOfAStringWithCr, SavesTheRestAndReplacesNoFile) {
  Bench bench{small_terminal({.holds_delimiters = true})};
  bench.call(&Terminal::set_raw_string, 5, "scan\rned");
  bench.call(&Terminal::set_raw_string, 29, "\x1B");
  bench.call(&Terminal::set_string, 6, "six");
  const ScratchDirectory scratch;
  const ToolResult first = bench.run("dump --area string", {scratch.path("d.csv")});
  EXPECT_EQ(first.status, 1);
  EXPECT_THAT(first.err, HasSubstr("lacks string 5, string 29."));
  EXPECT_THAT(scratch.read("d.csv"),
              AllOf(HasSubstr("string,4,,latin1,40\nstring,6,six,latin1,40\n"),
                    HasSubstr("# unreadable string,5,,,\n")));
  EXPECT_EQ(bench.run("load", {scratch.path("d.csv")}).out, "Loaded 28 strings.\n");

  EXPECT_EQ(bench.run("dump --area string", {scratch.write("d.csv", "old")}).status, 1);
  EXPECT_EQ(scratch.read("d.csv"), "old");
  EXPECT_THAT(scratch.read("d.incomplete.csv"), HasSubstr("string,6,six,latin1,40\n"));
}

}  // namespace
}  // namespace ptlink::test
