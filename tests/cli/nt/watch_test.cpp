// `watch`, on the terminal of `ptlink sim`.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "cli/terminal_fixture.hpp"

namespace ptlink::test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;

class Watch : public testing::Test {
 protected:
  // Returns once the terminal has answered a heartbeat, so that no notification can be missed.
  std::unique_ptr<RunningTool> watch(std::string_view options) {
    auto tool = std::make_unique<RunningTool>(
        Arguments{"--port", port} + words("watch --trace --heartbeat 20") + words(options));
    tool->wait_for_error("< \\ePT00");
    return tool;
  }

  // The next line that is not about lost events.
  static std::string next_news(RunningTool& tool) {
    std::string line;
    do {
      line = tool.next_line();
    } while (line == R"({"event":"lost"})");
    return line;
  }

  RunningTool simulator{words("sim --control-area 100 --notify-area 110 --window-area 120")};
  std::string port = simulator.next_line();
};

TEST_F(Watch, PrintsEachKindOfNotificationAsJson) {
  const auto tool = watch("--json --count 5 --timeout 30000");
  simulator.type(
      "touch 102 0\nnumeral 142 -240\nstring 210 OM  RON\r\nscreen 21\nmemory 5 1 0xFFFF\n");
  const ToolResult result = tool->finish();
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.out, R"({"event":"touch","word":102,"value":1,"changed":1}
{"event":"numeral","entry":142,"value":-240}
{"event":"string","entry":210,"text":"OM  RON"}
{"event":"touch","word":102,"value":0,"changed":1}
{"event":"system","first":100,"values":[21]}
)");
}

TEST_F(Watch, AddsWhatTheAreasMean) {
  const auto tool =
      watch("--json --timeout 30000 --control-area 100 --notify-area 110 --window-area 120");
  simulator.type("screen 21\nopen local1 16 160,99\nmemory 5 1 0xFFFF\n");
  EXPECT_EQ(tool->next_line(), R"({"event":"system","first":100,"values":[21],"screen":21})");
  EXPECT_THAT(tool->next_line(),
              EndsWith(R"("windows":[{"window":"local1","screen":16,"x":160,"y":99}]})"));
  EXPECT_THAT(tool->next_line(), HasSubstr(R"("status":{"running":true,"battery_low":false,)"));
  EXPECT_EQ(tool->next_line(), R"({"event":"memory","first":5,"values":[1,65535]})");
  tool->interrupt();
  EXPECT_EQ(tool->finish().status, 0);
}

TEST_F(Watch, SpeaksToPeople) {
  const auto tool =
      watch("--timeout 30000 --control-area 100 --numerals bcd --area-coding binary --count 9");
  simulator.type("screen 21\ntouch 102 3\nnumeral 1 0xAB\nstring 2 a\x07\n");
  EXPECT_THAT(tool->next_line(), EndsWith("  system   word 100 = 0x0015: screen 21 is shown"));
  EXPECT_THAT(tool->next_line(), EndsWith("  touch    word 102 = 0x0008: bit 3 on"));
  EXPECT_THAT(tool->next_line(), EndsWith("  numeral  entry 1 = 0x000000AB, which is not BCD"));
  EXPECT_THAT(tool->next_line(), EndsWith("  string   entry 2 = \"a\\x07\""));
  tool->interrupt();
  EXPECT_EQ(tool->finish().status, 130);
}

TEST_F(Watch, CarriesOnThroughALostPortAndCountsOnlyNotifications) {
  const auto tool = watch("--json --count 1 --timeout 30000");
  simulator.type("hang-up\n");
  EXPECT_EQ(next_news(*tool), R"({"event":"link","up":false})");
  simulator.type("come-back\n");
  EXPECT_EQ(next_news(*tool), R"({"event":"link","up":true})");
  simulator.type("numeral 1 2\n");
  EXPECT_EQ(next_news(*tool), R"({"event":"numeral","entry":1,"value":2})");
  const ToolResult result = tool->finish();
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, HasSubstr("{\"event\":\"lost\"}\n"));
}

TEST(WatchHeartbeat, NoticesASilentTerminalUnasked) {
  Bench bench;
  bench.call(&sim::Terminal::leave_run);
  RunningTool tool{bench.arguments("watch --json --timeout 20 --retries 0")};
  EXPECT_EQ(tool.next_line(), R"({"event":"link","up":false})");
}

TEST(Sim, ListensOnLoopbackAndOutlivesItsInput) {
  RunningTool simulator{words("sim --listen 0 --response off --comment Press --bit-count 256")};
  simulator.end_input();
  const std::string port = simulator.next_line();
  EXPECT_THAT(port, testing::StartsWith("tcp://127.0.0.1:"));
  EXPECT_EQ(run_ptlink({"--port", port, "comment"}), prints("Press\n"));
  EXPECT_THAT(run_ptlink({"--port", port, "read", "bit", "256"}), fails(1, "ER 03"));
  const ToolResult write = run_ptlink(Arguments{"--port", port} + words("write word 1 2 --trace"));
  EXPECT_EQ(write.status, 0);
  EXPECT_THAT(write.err, testing::Not(HasSubstr("\\eWM00")));
  simulator.interrupt();
  EXPECT_EQ(simulator.finish(), prints(port + '\n'));
}

TEST(Sim, ReportsBadLinesAndGoesOn) {
  const ToolResult result =
      run_ptlink(words("sim --json"),
                 "jump\ntouch 1\ntouch 1 16\n\n# remark\nscreen 2\nmenu\ntouch 1 1\nshow\n" +
                     std::string(5000, 'x') + "\nhelp\nquit");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, testing::StartsWith("{\"port\":\""));
  for (const char* message : {"'jump': unknown action", "'touch 1': expected 'touch WORD BIT'",
                              "'16' is out of range (0 to 15)", "control area",
                              "ignored outside RUN", "mode menu", "too long", "power-cycle"}) {
    EXPECT_THAT(result.err, HasSubstr(message));
  }
}

TEST(Sim, InjectsFaultsByRateAndOnDemand) {
  RunningTool deaf{words("sim --drop-frame 100% --only to-device --trace")};
  EXPECT_THAT(
      run_ptlink(words("ping --timeout 20 --retries 0"), "", {.port_variable = deaf.next_line()}),
      fails(3, "no answer"));
  deaf.wait_for_error("drop_frame");

  RunningTool simulator{words("sim --trace --pace 115200")};
  simulator.type("fault corrupt-byte to-host\nshow\n");
  simulator.wait_for_error("mode run");
  const ToolResult ping =
      run_ptlink(words("ping --trace"), "", {.port_variable = simulator.next_line()});
  EXPECT_EQ(ping.status, 0);
  EXPECT_THAT(ping.err, HasSubstr(" ! "));
  simulator.wait_for_error("> \\ePT1F0\\r");
}

}  // namespace
}  // namespace ptlink::test
