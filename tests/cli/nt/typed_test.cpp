// --type, --decimals and --interval of `read` and `write`.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "cli/terminal_fixture.hpp"

namespace ptlink::test {
namespace {

using sim::Terminal;
using testing::HasSubstr;

TEST(TypedValues, LieInWordsAsTheirTagsWould) {
  struct Case {
    std::string options;
    std::string values;
    std::vector<std::uint16_t> words;
    std::string json;
  };
  for (const Case& each : std::vector<Case>{
           {"--decimals 1", "23.66 5", {237, 50}, "[23.7,5]"},
           {"--type int16", "-2 0x10", {0xFFFE, 16}, "[-2,16]"},
           {"--type uint32", "65538 4294967295", {2, 1, 0xFFFF, 0xFFFF}, "[65538,4294967295]"},
           {"--type bcd16", "1234 -5", {0x1234, 0xF005}, "[1234,-5]"},
           {"--type float32", "23.7 -1e3", {0x999A, 0x41BD, 0, 0xC47A}, "[23.7,-1000]"},
           {"--type text --length 3", "abc ü", {0x6162, 0x6320, 0xFC20, 0x2020}, R"(["abc","ü"])"},
       }) {
    SCOPED_TRACE(each.options);
    Bench bench;
    EXPECT_EQ(bench.run("write word 10 --verify " + each.values + ' ' + each.options),
              prints("Wrote words 10-" + std::to_string(9 + each.words.size()) + ".\n"));
    int address = 10;
    for (const std::uint16_t word : each.words) {
      EXPECT_EQ(bench.call(&Terminal::word, address++), word);
    }
    EXPECT_THAT(bench.sent(), HasSubstr("\\eRM"));
    EXPECT_THAT(bench.run("read word 10 2 --json " + each.options).out, HasSubstr(each.json));
  }
}

TEST(TypedValues, FollowTheNumeralCodingByDefault) {
  Bench bench;
  EXPECT_EQ(bench.run("write numeral 1 12.5 --decimals 2 --numerals bcd").status, 0);
  EXPECT_EQ(bench.call(&Terminal::numeral, 1), Numeral{0x1250});
  EXPECT_EQ(bench.run("read numeral 1 --decimals 2 --type bcd32"),
            prints("numeral  value  hex\n      1  12.50  0x00001250\n"));
}

TEST(TypedValues, ThatAreNotFiniteAreNull) {
  Bench bench;
  bench.call(&Terminal::set_word, 1, std::uint16_t{0x7FC0});
  EXPECT_EQ(
      bench.run("read word 0 2 --type float32 --json"),
      (ToolResult{1, "{\"area\":\"word\",\"first\":0,\"values\":[null,0]}\n",
                  "ptlink: words 0-1 hold 0x0000 0x7FC0, which is not finite; check --type\n"}));
}

TEST(TypedValues, AreCheckedBeforeAnythingIsSent) {
  Bench bench;
  for (const auto& [command, cause] : {
           std::pair{"write word 0 1 32768 --type int16", "word 1: 32768 is out of range"},
           {"write word 0 1,5 --type float32", "words 0-1: '1,5' is not a number"},
           {"write word 9998 1 2 --type int32", "9999"},
           {"write word 0 abc --type text --length 2", "too long"},
           {"write word 0 1 --type int16 --op or", "--op works on plain words"},
           {"read word 9999 --type int32", "9999"},
           {"read word 0 --type text", "needs --length"},
           {"read word 0 --type bit", "is for the bit table"},
           {"read word 0 --type float32 --decimals 1", "decimals"},
           {"read string 0 --type int16", "cannot have the type int16"},
           {"read word 0 --count 5", "--interval"},
       }) {
    EXPECT_THAT(bench.run(command), fails(2, cause)) << command;
  }
  EXPECT_EQ(bench.sent(), "");
}

constexpr std::string_view zero_reading = R"({"area":"word","first":0,"values":[0]})";

TEST(Polling, StopsAtTheCount) {
  const Bench bench;
  const std::string line = std::string{zero_reading} + '\n';
  EXPECT_EQ(bench.run("read word 0 --json --interval 1 --count 3"), prints(line + line + line));
}

TEST(Polling, GoesOnAfterAFailedReading) {
  Bench bench;
  RunningTool tool{Arguments{"--port", bench.server().port()} +
                   words("read word 0 --json --interval 1 --timeout 200 --retries 9")};
  const auto next_event = [&tool] {
    std::string line = tool.next_line();
    while (line == zero_reading) {
      line = tool.next_line();
    }
    return line;
  };
  EXPECT_EQ(tool.next_line(), zero_reading);
  bench.server().set_faults({.only = sim::Direction::to_device, .drop_frame = 1});
  EXPECT_EQ(next_event(), R"({"event":"link","up":false})");
  bench.server().set_faults({});
  EXPECT_EQ(tool.next_line(), R"({"event":"link","up":true})");
  EXPECT_EQ(tool.next_line(), zero_reading);
  tool.interrupt();
  EXPECT_EQ(tool.finish().status, 0);
}

TEST(Polling, EndsIfTheFirstReadingFails) {
  const Bench bench{{.numeral_count = 5}};
  EXPECT_THAT(bench.run("read numeral 5 --interval 1"), fails(1, "ER 03"));
}

TEST(Polling, TellsOnceOfABadEntryAndExitsWithOne) {
  Bench bench;
  bench.call(&Terminal::set_word, 0, std::uint16_t{0xAB});
  const ToolResult result = bench.run("read word 0 --type bcd16 --interval 1 --count 2");
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.err,
            "word 0 holds 0x00AB, which is not BCD; check --type\n"
            "ptlink: 2 of 2 readings incomplete\n");
}

}  // namespace
}  // namespace ptlink::test
