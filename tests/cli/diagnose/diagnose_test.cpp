// `doctor`, `ports` and `decode`.

#include <algorithm>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ptlink/io/ports.hpp>

#include "cli/terminal_fixture.hpp"

namespace ptlink::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

TEST(Doctor, ReportsAHealthyTerminalAndOnlyReads) {
  Bench bench{{.numeral_count = 512, .string_count = 256, .bit_count = 999, .comment = "Press"}};
  const ToolResult result = bench.run("doctor");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, AllOf(HasSubstr("ok    answer"), HasSubstr("ok    round trip"),
                                HasSubstr("\"Press\""), HasSubstr("they look raw"),
                                HasSubstr("10000 words, 512 numerals, 256 strings, 999 bits"),
                                Not(HasSubstr("FAIL"))));
  for (const char* changing : {"\\eW", "\\eC", "\\eFM", "\\eMC"}) {
    EXPECT_THAT(bench.sent(), Not(HasSubstr(changing)));
  }
}

TEST(Doctor, TellsHowStringsAreCoded) {
  Bench hex{{.strings = StringCoding::hex}};
  const ToolResult result = hex.run("doctor --json --timeout 1000 --retries 0");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, AllOf(HasSubstr(R"("value":"hex","try":["Give '--strings hex'."])"),
                                HasSubstr(R"("strings":2000)")));
  EXPECT_THAT(Bench{}.run("doctor --strings hex").out, HasSubstr("Give '--strings raw'."));
}

TEST(Doctor, SaysWhatToTryForEachFailure) {
  const ToolResult no_port = run_ptlink({"doctor", "--port", ScratchDirectory{}.path("none")});
  EXPECT_EQ(no_port.status, 3);
  EXPECT_THAT(no_port.out, AllOf(HasSubstr("FAIL  port"), HasSubstr("Run 'ptlink ports'")));

  Bench bench;
  bench.call(&sim::Terminal::leave_run);
  const ToolResult silent = bench.run("doctor --timeout 20 --retries 0");
  EXPECT_EQ(silent.status, 3);
  EXPECT_THAT(silent.out,
              AllOf(HasSubstr("FAIL  answer"), HasSubstr("RUN mode"), HasSubstr("pin 9")));
  EXPECT_EQ(silent.err, "") << "it must not scan unasked";

  bench.server().set_faults({.echo = true});
  EXPECT_THAT(bench.run("doctor --timeout 1000 --retries 0").out,
              HasSubstr("Remove the loopback plug"));
}

TEST(Doctor, DoesNotScanThroughADeviceServer) {
  sim::Terminal terminal;
  const sim::Server server{terminal, {.transport = sim::Transport::tcp}};
  EXPECT_THAT(run_ptlink({"doctor", "--scan", "--port", server.port()}), fails(2, "device server"));
}

TEST(Ports, ListsEachDeviceAndEscapesWhatTheAdapterSays) {
  const Surroundings computer{
      .serial_devices = {{"/dev/ttyS0", {}, "serial8250"},
                         {"/dev/ttyUSB0", {"/dev/by-id/a", "/dev/by-path/b"}, "FT232\x1B[2J"}}};
  EXPECT_EQ(run_ptlink({"ports"}, "", computer), prints(R"(device        description   stable name
/dev/ttyS0    serial8250
/dev/ttyUSB0  FT232\x1B[2J  /dev/by-id/a
)"));
  EXPECT_EQ(run_ptlink(words("ports --json"), "", computer),
            prints(R"({"device":"/dev/ttyS0","description":"serial8250","stable_names":[]}
{"device":"/dev/ttyUSB0","description":"FT232\u001b[2J","stable_names":["/dev/by-id/a","/dev/by-path/b"]}
)"));
}

TEST(Ports, SaysSoIfThereAreNone) {
  EXPECT_THAT(run_ptlink(words("ports --json")), fails(0, "No serial devices found"));
}

std::string decoded(std::string_view capture, std::string_view command_line = "decode") {
  const ToolResult result = run_ptlink(words(command_line), capture);
  EXPECT_EQ(result.status, 0) << result;
  return result.out;
}

TEST(Decode, ExplainsRawBytesWithVerdicts) {
  EXPECT_EQ(
      decoded(
          "\x1BRM0001002\r\x1BRM001002123,800067\r\nxx\x1BSN0142000000F018\r\x1BWM1\x1BZZ0CF\r"),
      R"(offset  from     checksum  frame                     meaning
     0  host     none      \eRM0001002\r             read words 10-11
    11  device   good      \eRM001002123,800067\r    words 10-11 = 0x0123 0x8000
    32  unknown  none      xx                        noise
    34  device   bad       \eSN0142000000F018\r      the checksum should be 19; as it stands: numeral notification: entry 142 = 240
    52  unknown  none      \eWM1                     a frame that never ends
    56  unknown  bad       \eZZ0CF\r                 the checksum should be FF
2 frames sound, 2 damaged, 6 bytes outside frames
)");
}

TEST(Decode, KnowsTheManualsFrames) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"RN101239924", "read numerals 123-221"},
      {"WN80142000004B0", "write numeral 142 = 1200"},
      {"WM60005011234", "XOR into word 5 = 0x1234"},
      {"WB0005103000D", "write bits 51-53 = 1 0 1"},
      {"FM000010009FF", "fill words 1-9 with 0x00FF"},
      {"CS0", "clear all strings"},
      {"RR0", "repeat the last notification"},
      {"ST0102301300010D", "word 102 = 0x3013: bit 0 on"},
      {"SS0210OMRON0F", "entry 210 = \"OMRON\""},
      {"PM0100011540", "screen 21 is shown"},
      {"WM001F", "done"},
      {"ER0315", "ER 03 (address out of range)"},
      {"WM0001002FF", "malformed; a terminal answers ER"},
  };
  for (const auto& [body, meaning] : cases) {
    EXPECT_THAT(decoded('\x1B' + std::string{body} + '\r', "decode --control-area 100"),
                HasSubstr(meaning));
  }
}

TEST(Decode, TellsAReplyFromARequestByWhatCameBefore) {
  const std::string either = "\x1BRM100101512\r";
  EXPECT_THAT(decoded(either), HasSubstr("read words 10-24"));
  EXPECT_THAT(decoded("\x1BRM81001\r" + either), HasSubstr("word 1001 = 0x0005"));
}

TEST(Decode, ReadsHexDumpsOfEveryUsualKind) {
  const std::string expected = decoded("\x1BPT001F\r\x1BPT001F\r\x1BPT0\r");
  for (const char* dump : {
           "1B 50 54 30 30 31 46 0D\r\n1b50543030 31460d # again\r\n0x1B, 0x50, 0x54,0x30 0x0D",
           "1B-50-54-30-30-31-46-0D 1B:50:54:30:30:31:46:0D \\x1b\\x50\\x54\\x30\\x0d\n",
           "00000000: 1b50 5430 3031 460d 1b50 5430 3031  .PT001F..PT001\n0000000e: 460d 1b50 54  "
           "F..PT\n00000013: 30  0\n00000014: 0d  .\n",
           "00000000  1b 50 54 30  30 31 46 0d  |.PT001F.|\n*\n00000010  1b 50 54 30  0d           "
           "|.PT0.|\n00000015\n",
           "0000000 1b 50 54 30 30 31 46 0d\n*\n0000020 1b 50 54 30 0d\n0000025\n",
           "0000   1b 50 54 30   .PT0\n0004   30 31   01\n0006   46 0d 1b 50 54 30 30 31 46 0d 1b "
           "50 54 30 0d\n",
       }) {
    EXPECT_EQ(decoded(dump), expected) << dump;
  }
}

TEST(Decode, ReadsWhatTraceWrites) {
  const ToolResult run = Bench{}.run("write string 3 \\ü --trace");
  const std::string explained = decoded(run.err + run.out, "decode --json");
  EXPECT_THAT(explained,
              AllOf(HasSubstr(R"({"line":1,"from":"host","checksum":"good","sound":true,)"),
                    HasSubstr(R"("meaning":"write string 3 = \"\\ü\"")"), Not(HasSubstr("false"))));

  std::string utf16 = "\xFF\xFE";
  for (const char byte : run.err) {
    utf16 += {byte, '\0'};
  }
  EXPECT_EQ(decoded(utf16, "decode --json"), explained);
}

TEST(Decode, RefusesWhatItCannotRead) {
  EXPECT_THAT(run_ptlink({"decode"}, ""), fails(2, "holds no traffic"));
  EXPECT_THAT(run_ptlink({"decode"}, "1B 50\n54 3"),
              fails(2, "line 2: '3' is not pairs of hex digits"));
  EXPECT_THAT(run_ptlink({"decode"}, "0000000 501b 3054"), fails(2, "unknown byte order"));
  EXPECT_THAT(run_ptlink({"decode"}, "0000: 1b\n*\nffffffff: 50"), fails(2, "line 3: the offset"));
  EXPECT_THAT(run_ptlink(words("decode --as trace"), "1B 50"), fails(2, "no line of it"));
  EXPECT_THAT(decoded("1B 50", "decode --as raw"), HasSubstr("noise"));
}

TEST(Decode, JoinsTheFramesInOtherProgramsLogs) {
  // Each has a ping, and its answer in two pieces with another ping between them.
  for (const char* log : {
           R"(> 2026/01/02 03:04:05.000001  length=5 from=0 to=4
 1b 50 54 30 0d
< 2026/01/02 03:04:05.000002  length=3 from=0 to=2
 1b 50 54                                         .PT
--
> 2026/01/02 03:04:05.000003  length=5 from=5 to=9
 1b 50 54 30 0d
< 2026/01/02 03:04:05.000004  length=5 from=3 to=7
 30 30 31 46 0d
)",
           R"(2026/01/02 03:04:05 OPEN (ipv4,127.0.0.1,51262)
2026/01/02 03:04:05 tcp  1b 50 54 30 0d           |.PT0.|
2026/01/02 03:04:05 term 1b 50 54                 |.PT|
tcp  1b 50 54 30 0d           |.PT0.|
term 30 30 31 46 0d           |001F.|
)",
           R"(read(3, "\177ELF\2\1"..., 832) = 832
[pid  7] 03:04:05.1 write(6</dev/pts/0>, "\33PT0\rXX", 7)    = 5
7  read(6, 0x55e8607e3720, 2048) = -1 EAGAIN (Resource temporarily unavailable)
7  recvfrom(6, "\x1b\x50\x54", 2048, 0, NULL, NULL) = 3
8  read(6,  <unfinished ...>
7  sendmsg(6, {msg_iov=[{iov_base="\33P", iov_len=2}, {iov_base="T0\r", iov_len=3}]}, 0) = 5
8  <... read resumed>"001F\r", 2048) = 5
7  write(1, "\33[1mdone\n", 9) = 9
)"}) {
    EXPECT_THAT(decoded(log), AllOf(HasSubstr(R"(\ePT001F\r)"),
                                    HasSubstr("3 frames sound, 0 damaged, 0 bytes outside")));
  }
}

TEST(Decode, RefusesADumpThatLacksBytesOrReordersThem) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"> 2026/01/02 03:04:05.1  length=5 from=0 to=4\n.PT0\\r\n", "run socat with -x"},
      {"read(6, \"\\33RS0001   \"..., 2048) = 50\n", "line 1: strace has left bytes out"},
      {"write(1, \"hello\\n\", 6) = 6\n", "holds no traffic"},
      {"0000: 1b 50 54\n0006: 46 0d\n", "line 2: the offset does not follow"},
      {"00000000: 3054501b 0d463130   .PT001F.\n", "another byte order"},
      {" 501b 3054 3130 0d46\n", "swapped within words"},
      {"000000 3054501b 0d463130\n", "swapped within words"},
      {" 27 80 84 48 13\n", "decimal or octal"},
      {"0000000 1b 50 54 30 30 31 46 0d\n*\n0000320\n", "may be octal or decimal"},
      {"00000000  1b 50 54 30 0d\n*\n", "ends with '*'"},
      {"> sent\n1b 50 54 30 0d\n", "line 1: '>' is not pairs of hex digits"}};
  for (const auto& [dump, cause] : cases) {
    EXPECT_THAT(run_ptlink({"decode"}, dump), fails(2, cause));
  }
}

TEST(Decode, KeepsAFrameAfterNoiseOrOnALastLineThatIsCut) {
  EXPECT_THAT(decoded(R"(read(3, "\0\33PT001F\r", 99) = 9)"), HasSubstr("1 frame sound"));
  EXPECT_THAT(decoded("tcp  1b 50 54 30 0d  |.PT0.|\nterm 1b 50 54 30 30 31 46 0d"),
              HasSubstr("2 frames sound"));
}

TEST(Decode, PrintsLongNoiseInRowsOfBoundedSize) {
  const std::string rows = decoded("00000000  41 41 41 4a\n*\n00030000\n", "decode --json");
  EXPECT_EQ(std::ranges::count(rows, '\n'), 3);
  EXPECT_EQ(std::ranges::count(rows, 'J'), 0x30000 / 4);
}

}  // namespace
}  // namespace ptlink::test
