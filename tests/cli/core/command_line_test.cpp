// Options, help and the configuration file.

#include <set>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ptlink/version.hpp>

#include "base/strings.hpp"
#include "cli/terminal_fixture.hpp"

namespace ptlink::test {
namespace {

using testing::HasSubstr;

// The entries of one list in a help page.
std::vector<std::string> help_entries(const std::string& page, std::string_view heading) {
  std::vector<std::string> entries;
  bool inside = false;
  for (const std::string_view line : split(page, '\n')) {
    inside = line == heading || (inside && !line.empty());
    if (inside && line.starts_with("  ") && !line.starts_with("   ")) {
      entries.emplace_back(line.substr(2));
    }
  }
  return entries;
}

void check_help(const Arguments& command, std::set<std::string>& seen) {
  const ToolResult help = run_ptlink(command + Arguments{"--help"});
  SCOPED_TRACE(help);
  EXPECT_EQ(help.status, 0);
  for (const std::string_view line : split(help.out, '\n')) {
    EXPECT_LE(line.size(), 80U) << line;
  }
  const std::vector<std::string> subcommands = help_entries(help.out, "Commands:");
  EXPECT_TRUE(!subcommands.empty() || !help_entries(help.out, "Examples:").empty());
  for (const std::string& entry : subcommands) {
    seen.insert(words(entry).front());
    check_help(command + Arguments{words(entry).front()}, seen);
  }
}

TEST(Help, OfEveryCommandFitsTheScreenAndHasAnExample) {
  std::set<std::string> seen;
  check_help({}, seen);
  EXPECT_THAT(seen, testing::IsSupersetOf(
                        words("read write fill clear ping comment transmit-mode watch sim screen "
                              "buzzer window clock status dump load ports doctor decode")));
}

TEST(Help, NeedsNoOtherArguments) {
  EXPECT_THAT(run_ptlink({"write", "-h"}).out,
              testing::StartsWith("Usage: ptlink write word|numeral|string|bit FIRST VALUE..."));
  EXPECT_EQ(run_ptlink({"help", "write"}), run_ptlink({"write", "--help"}));
  EXPECT_EQ(run_ptlink({"--version"}), prints("ptlink " + std::string{version} + "\n"));
}

TEST(Options, WorkOnEitherSideOfTheCommand) {
  for (const char* line :
       {"--port sim --json --verify write word 1 2", "write word 1 2 --port=sim --json --verify",
        "write --json word --port sim 1 --op or 2", "--op or --json write word 1 --port sim 2"}) {
    EXPECT_EQ(run_ptlink(words(line)), prints("{\"area\":\"word\",\"first\":1,\"written\":1}\n"))
        << line;
  }
}

TEST(Options, WhatIsNoOptionIsTakenLiterally) {
  Bench bench;
  for (const char* text : {"-5", "-5x", "-", "---", "- a", "-- a", "-!", "", "[a,b]", "{}", "++"}) {
    EXPECT_EQ(bench.run("write string 0", {text}), prints("Wrote string 0.\n")) << text;
    EXPECT_EQ(bench.call(&sim::Terminal::string, 0), text);
  }
  EXPECT_EQ(bench.run("write numeral 0 -5").status, 0);
  EXPECT_EQ(bench.call(&sim::Terminal::numeral, 0).value(), -5);
}

TEST(Options, EndAtTheFirstDoubleDash) {
  Bench bench;
  EXPECT_EQ(bench.run("write string 0 -- -- -h --json"), prints("Wrote strings 0-2.\n"));
  EXPECT_EQ(bench.run("read string 0 3 --json").out,
            R"({"area":"string","first":0,"values":["--","-h","--json"]})"
            "\n");
  EXPECT_EQ(bench.run("ping --retries -- 5").status, 0);
}

TEST(Options, TakeTheirValueAfterAnEqualsSignOrFromTheNextArgument) {
  Bench bench;
  EXPECT_EQ(bench.run("ping --json=true").out, "{\"running\":true}\n");
  EXPECT_EQ(bench.run("ping --json=no"), bench.run("ping"));
  EXPECT_THAT(bench.run("ping --json="), fails(2, "--json: expected 1, 0"));
  EXPECT_THAT(bench.run("ping --retries= 5"), fails(2, "unexpected argument '5'"));
  EXPECT_THAT(bench.run("ping --retries=5=6"), fails(2, "'5=6' is not a whole number"));
  EXPECT_THAT(bench.run("ping --retries --json"), fails(2, "'--json' is not a whole number"));
  EXPECT_THAT(bench.run("ping --retries -5"), fails(2, "'-5' is out of range"));
}

TEST(Options, ThePortMayComeFromTheEnvironment) {
  EXPECT_EQ(run_ptlink({"comment"}, "", {.port_variable = "sim"}), prints("ptlink simulator\n"));
  EXPECT_EQ(run_ptlink(words("comment --port sim"), "", {.port_variable = "none"}).status, 0);
  EXPECT_THAT(run_ptlink({"comment"}), fails(2, "give --port, or set PTLINK_PORT"));
}

TEST(Options, BadUsageNamesTheCauseAndSendsNothing) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"--json", "no command; choose read, write"},
      {"raed word 1", "unknown command 'raed'"},
      {"oops ping", "unknown command 'oops'"},
      {"ping comment", "unexpected argument 'comment'"},
      {"ping --loud", "unknown option '--loud'"},
      {"ping --baud", "--baud needs a value"},
      {"ping --baud 14400", "must be one of 1200"},
      {"ping --baud= --json", "--baud: '' is not a whole number"},
      {"ping --format 9N1", "as in 8N1 or 7E2"},
      {"ping --flow dtr", "expected none, rtscts or xonxoff"},
      {"ping --timeout 0", "--timeout: '0' is out of range"},
      {"ping --model nt20m", "'ping' needs memory link, which the NT20M does not speak"},
      {"read word", "FIRST is missing"},
      {"read words 1", "expected word, numeral, string or bit"},
      {"read word 9999 2", "the NT31 has words 0-9999"},
      {"read word 1 0", "COUNT: '0' is out of range"},
      {"read numeral 1000 --model nt620", "the NT620 has numerals 0-999"},
      {"write word 5 1 65536", "word 6: '65536' is out of range"},
      {"write word 5 -1", "out of range (0 to 65535)"},
      {"write numeral 5 2147483648", "--numerals raw"},
      {"write numeral 5 100000000 --numerals bcd", "does not fit"},
      {"write numeral 5 1 --op or", "--op works on words only"},
      {"write bit 5 2", "bit 5: expected 1, 0"},
      {"write string 499 a b", "string 500"},
      {"write string 0 ok 5€", "U+20AC"},
      {"write string 0 ü --format 7E2", "7-bit line"},
      {"write string 0 a\rb", "CR"},
      {"write string 0 abc --length 2", "write string 0"},
      {"write string 0 -x", "put -- before text"},
      {"write string 0 -hot", "unknown option '-hot'; put -- before text"},
      {"write string 0 -h=1", "unknown option '-h=1'"},
      {"fill 9 8 0", "ends before it starts"},
      {"clear word 1 2", "words cannot be cleared; fill them with 0"},
      {"clear bit", "either FIRST and LAST, or --all"},
      {"clear bit 1", "either FIRST and LAST, or --all"},
      {"clear bit 1 2 --all", "either FIRST and LAST, or --all"},
      {"transmit-mode", "add --yes"},
      {"watch --count 0", "--count"},
      {"watch --control-area 100 --notify-area 102", "starts inside the control area"},
      {"screen 5", "--control-area is missing"},
      {"screen 4000 --control-area 100", "1 to 3999"},
      {"status", "--notify-area is missing"},
      {"window", "--window-area is missing"},
      {"window --close --window-area 120", "say which window"},
      {"window global --close --open 1 --window-area 120", "--close goes with neither"},
      {"window global --at 5,19 --window-area 120", "5, 19 is off the grid"},
      {"clock --model nt21", "the NT21 has no clock"},
      {"dump no/such/directory.csv", "cannot write"},
      {"sim --pty a --listen 0", "not both"},
      {"sim --drop-byte 2", "not a probability"},
  };
  Bench bench;
  for (const auto& [line, cause] : cases) {
    EXPECT_THAT(bench.run(line), fails(2, cause)) << line;
  }
  EXPECT_EQ(bench.sent(), "");
}

TEST(Options, ErrorsEscapeWhatTheUserTyped) {
  EXPECT_THAT(run_ptlink({"\x1B[2J"}), fails(2, "unknown command '\\x1B[2J'"));
}

TEST(Config, HoldsThePortTheLineAndTheAreas) {
  const ScratchDirectory scratch;
  const std::string file =
      scratch.write("press.conf",
                    "\xEF\xBB\xBF# Press 2\r\n\r\nPort = \"sim\"  # for now\r\n"
                    "baud: 19200\r\nformat=7e2\r\n--flow = xonxoff\r\n"
                    "control_area = 0100 ; words\r\njson = yes\r\n");
  EXPECT_EQ(run_ptlink({"--config", file, "screen"}, "", {.port_variable = "none"}),
            prints("{\"screen\":1}\n"));
  EXPECT_THAT(run_ptlink({"doctor", "--config", file}).out, HasSubstr("19200 7E2"));
  EXPECT_THAT(run_ptlink({"--baud", "4800", "doctor", "--config", file}).out,
              HasSubstr("4800 7E2"));
}

TEST(Config, MayHaveCommentsInAnyEncoding) {
  const ScratchDirectory scratch;
  const std::string file = scratch.write(
      "c", "# \xCF\xF0\xE5\xF1\xF1\nport = 'sim'; \xEF\xEE\xF0\xF2\njson = yes # \xC4\xE0, ü\n");
  EXPECT_EQ(run_ptlink({"--config", file, "ping"}), prints("{\"running\":true}\n"));
  EXPECT_THAT(run_ptlink({"ping", "--config", scratch.write("c", "model = \"a #b\" # c")}),
              fails(2, "not 'a #b'"));
}

TEST(Config, ErrorsNameTheLine) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"port = sim\nbaut = 9600", "line 2: unknown setting 'baut'"},
      {"config = other", "line 1: unknown setting 'config'"},
      {"\n\nbaud 9600", "line 3: expected 'name = value'"},
      {"baud = fast", "line 1: baud: 'fast' is not a whole number"},
      {"baud = 9600\nbaud = 4800", "line 2: baud: an earlier line sets it to '9600'"},
      {"port = \"sim", "line 1: port: the quotes do not enclose the value"},
      {"port =", "line 1: port: the value is empty"},
  };
  const ScratchDirectory scratch;
  for (const auto& [text, cause] : cases) {
    EXPECT_THAT(run_ptlink({"ping", "--config", scratch.write("c", text)}), fails(2, cause));
  }
  EXPECT_THAT(run_ptlink({"ping", "--config", scratch.path("none")}), fails(2, "cannot read"));
}

}  // namespace
}  // namespace ptlink::test
