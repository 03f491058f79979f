#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ptlink/k7/sim.hpp>
#include <ptlink/sim/server.hpp>

#include "cli/tool_fixture.hpp"

namespace ptlink::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class K7Tool : public testing::Test {
 protected:
  /// No timeout can fire unless a test sets a shorter one.
  [[nodiscard]] Arguments k7(std::string_view rest) const {
    return Arguments{"--port", port, "--timeout", "60000", "k7"} + words(rest);
  }

  [[nodiscard]] std::string output_of(std::string_view rest) const {
    const ToolResult result = run_ptlink(k7(rest));
    EXPECT_EQ(result.status, 0) << result;
    return result.out;
  }

  /// Returns once the simulator has run the lines.
  void tell(const std::string& lines) {
    const std::string mark = std::to_string(++last_mark);
    simulator.type(lines + "\nset %SW0 " + mark + "\nget %SW0\n");
    simulator.wait_for_error(mark);
  }

  RunningTool simulator{words("k7 sim --stations 0,10")};
  std::string port = simulator.next_line();
  int last_mark = 1000;
};

TEST_F(K7Tool, WritesAndReadsWords) {
  EXPECT_EQ(output_of("write %mw100 0xA9F3 0010"), "Wrote %MW100 to %MW101.\n");
  EXPECT_EQ(output_of("--json read %MW100"), "{\"address\":\"%MW100\",\"values\":[43507]}\n");
  EXPECT_EQ(output_of("read %MW100 2"),
            "address  value  hex\n"
            "%MW100   43507  0xA9F3\n"
            "%MW101      10  0x000A\n");
}

TEST_F(K7Tool, WritesAndReadsBits) {
  EXPECT_EQ(output_of("--json write %MX001F on 0"), "{\"address\":\"%MX001F\",\"written\":2}\n");
  EXPECT_EQ(output_of("--json read %MX001F 2"),
            "{\"address\":\"%MX001F\",\"values\":[true,false]}\n");
  EXPECT_THAT(output_of("read %MX001F 2"), HasSubstr("%MX0020    off"));
}

TEST_F(K7Tool, TakesTheStationInDecimalAndSendsItInHex) {
  tell("station 10\nset %DW3 77");
  const ToolResult result = run_ptlink(k7("--station 010 read %DW3 --trace --no-checksum"));
  EXPECT_THAT(result.out, HasSubstr("77"));
  EXPECT_THAT(result.err, HasSubstr("0ARSS0106%DW003"));
}

TEST_F(K7Tool, ShowsTheStatusBesideItsBytes) {
  EXPECT_EQ(output_of("status --json"),
            R"({"station":0,"cpu":"K80S","cpu_type":65,"version":"1.0","mode":"run",)"
            R"("local_connection":false,"remote_connection":false,)"
            R"("bytes":[0,0,0,0,65,16,0,1,0,0,0,0,0,0,0,0,0,0,0,0]})"
            "\n");
  EXPECT_THAT(output_of("status"), AllOf(HasSubstr("K80S (0x41)"), HasSubstr("00 41 10 00 01")));
}

TEST_F(K7Tool, MonitorsForACount) {
  tell("set %MW1 0x8000");
  EXPECT_EQ(output_of("monitor %MW1 %MX001F --count 2 --interval 1"),
            "%MW1=32768  %MX001F=on\n%MW1=32768  %MX001F=on\n");
}

TEST_F(K7Tool, MonitorsThroughAnOutageUntilInterrupted) {
  RunningTool monitor{k7("--json monitor %DW0 --changes --interval 1")};
  EXPECT_EQ(monitor.next_line(), R"({"addresses":["%DW0"],"values":[0]})");
  tell("hang-up\npower-cycle\nset %DW0 5");
  EXPECT_EQ(monitor.next_line(), R"({"event":"link","up":false})");
  tell("come-back");
  EXPECT_EQ(monitor.next_line(), R"({"event":"link","up":true})");
  EXPECT_EQ(monitor.next_line(), R"({"addresses":["%DW0"],"values":[5]})");
  monitor.interrupt();
  EXPECT_EQ(monitor.finish().status, 0);
}

TEST_F(K7Tool, ExitsWithOneOnARefusal) {
  const ToolResult result = run_ptlink(k7("write %MW191 1 2"));
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, AllOf(HasSubstr("NAK 7132"), HasSubstr("0 of 2 confirmed")));
}

TEST_F(K7Tool, ExitsWithThreeOnSilence) {
  for (const std::string command : {"status", "monitor %MW0"}) {
    const ToolResult result = run_ptlink(
        Arguments{"--port", port} + words("--timeout 1 --retries 0 k7 --station 5 " + command));
    EXPECT_EQ(result.status, 3);
    EXPECT_THAT(result.err, HasSubstr("check the station number"));
  }
}

TEST(K7ToolOnANoisyLine, MonitorSurvivesABurstThatDrawsNaks) {
  sim::Plc plc{{.bad_checksum_code = 0x6050}};
  sim::Server server{plc};
  RunningTool monitor{
      Arguments{"--port", server.port()} +
      words("--timeout 200 --retries 9 --json k7 monitor %DW0 --changes --interval 1")};
  EXPECT_EQ(monitor.next_line(), R"({"addresses":["%DW0"],"values":[0]})");
  server.set_faults({.only = sim::Direction::to_device, .corrupt_byte = 1});
  EXPECT_EQ(monitor.next_line(), R"({"event":"link","up":false})");
  server.set_faults({});
  EXPECT_EQ(monitor.next_line(), R"({"event":"link","up":true})");
}

TEST(K7ToolInput, IsCheckedBeforeThePortIsOpened) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"read MW100", "as in %MW100"},
      {"read %MW0 0", "COUNT"},
      {"read %MW99999999 2", "past the last address"},
      {"--station 256 status", "--station"},
      {"write %MW0 1 65536", "%MW1"},
      {"write %MB0 256", "%MB0"},
      {"write %MX0 2", "%MX0000"},
      {"monitor %MW0 %MX0 --number 9", "only 1 of the 2"},
  };
  const ScratchDirectory directory;
  for (const auto& [command, reason] : cases) {
    const ToolResult result =
        run_ptlink(Arguments{"--port", directory.path("absent"), "k7"} + words(command));
    EXPECT_EQ(result.status, 2) << result;
    EXPECT_THAT(result.err, AllOf(HasSubstr(reason), Not(HasSubstr("absent"))));
  }
}

TEST(K7ToolInput, TakesSimForAPort) {
  EXPECT_EQ(run_ptlink(words("--port sim --json k7 --station 7 read %TW1")),
            (ToolResult{.out = "{\"address\":\"%TW1\",\"values\":[0]}\n"}));
}

}  // namespace
}  // namespace ptlink::test
