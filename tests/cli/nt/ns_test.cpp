// The tool with an NS, and with the wrong family.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "cli/tags/event_lines.hpp"
#include "cli/terminal_fixture.hpp"

namespace ptlink::test {
namespace {

using sim::Terminal;
using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;

// A terminal of the other family is found out only when a try has timed out.
Arguments one_short_try() {
  return words("--timeout 500 --retries 0");
}

class ToolOnNs : public testing::Test {
 protected:
  [[nodiscard]] Arguments on_ns(const std::string& command_line) const {
    return bench.arguments(command_line + " --model ns");
  }

  [[nodiscard]] ToolResult run(const std::string& command_line, const Arguments& more = {}) const {
    return run_ptlink(on_ns(command_line) + more);
  }

  [[nodiscard]] ToolResult run_panel(const std::string& command_line) const {
    return run(command_line + " --system-bits 20000 --system-words 20000");
  }

  // Each command must succeed, and send its frame.
  void expect_frames(const std::vector<std::pair<const char*, const char*>>& cases) {
    for (const auto& [command_line, frame] : cases) {
      const std::size_t before = bench.sent().size();
      const ToolResult result = run_panel(command_line);
      EXPECT_EQ(result.status, 0) << command_line << '\n' << result;
      EXPECT_THAT(bench.sent().substr(before), HasSubstr(std::string{"\\e"} + frame + "\\r"));
    }
  }

  ScratchDirectory scratch;
  const Arguments tags{"--tags", scratch.write("ns.csv", R"(name,area,address,type,role,length
start,bit,16400,,button,
low,bit,30,,button,
auto,bit,16401,,input,
flow,word,1000,float32,display,
batch,word,17000,text,input,3
)")};
  Bench bench{{.model = Model::ns,
               .areas = {.system_bits = 20000, .system_words = 20000},
               .clock = {.year = 2026, .month = 3, .day = 27, .hour = 14}}};
};

TEST_F(ToolOnNs, AddressesAreDecimalForPeopleAndHexOnTheWire) {
  expect_frames({{"read word 1000 12", "RM103E8122E"},
                 {"read word 32767", "RM97FFFFC"},
                 {"read bit 10 6", "RB1000A0617"},
                 {"write bit 10 1 0 1 0 1 1", "WB1000A06ACA0"},
                 {"write bit 1000 on", "WB903E8805"},
                 {"write word 1000 1234567890 --type float32", "WM103E8022C06,4E931E"},
                 {"write word 1000 0xFFEF --op and", "WM303E801FFEF4A"},
                 {"write word 1000 0x10 --op or --no-checksum", "WM403E80110"},
                 {"write word 1000 1 --op xor --no-checksum", "WM603E8011"}});
  EXPECT_EQ(run("read word 1000 --json").out, R"({"area":"word","first":1000,"values":[11287]})"
                                              "\n");
  EXPECT_EQ(run("read bit 13 3 --json").out,
            R"({"area":"bit","first":13,"values":[false,true,true]})"
            "\n");
}

TEST_F(ToolOnNs, FillsAndClearsWordsAndBitsInOneFrame) {
  expect_frames({{"fill 0 255 0x1234 --verify", "FM1000000FF123455"},
                 {"fill --area bit 0 255 on --verify", "FB1000000FF1B1"},
                 {"clear word 1 255 --no-checksum", "FM0000100FF0000"},
                 {"clear bit 1 255 --no-checksum", "FB0000100FF0"}});
  EXPECT_EQ(bench.call(&Terminal::word, 0), 0x1234);
  EXPECT_EQ(bench.call(&Terminal::word, 255), 0);
  EXPECT_TRUE(bench.call(&Terminal::bit, 0));
  EXPECT_FALSE(bench.call(&Terminal::bit, 255));
  expect_frames({{"clear word --all --no-checksum", "FM000007FFF0000"},
                 {"clear bit --all --no-checksum", "FB000007FFF0"}});
}

TEST(ToolOnNt, FillsBitsToo) {
  Bench bench;
  EXPECT_EQ(bench.run("fill --area bit 51 53 1 --no-checksum"), prints("Filled bits 51-53.\n"));
  EXPECT_THAT(bench.sent(), HasSubstr("\\eWB00051030007\\r"));
}

TEST_F(ToolOnNs, SteersThePanelThroughItsSystemMemory) {
  expect_frames({{"screen 0 --no-checksum", "WM84E200"},
                 {"buzzer short --no-checksum", "WB04E2C034"},
                 {"window local1 --open 16 --at 33,7 --no-checksum", "WM04E240310,21,7"}});
  EXPECT_EQ(bench.call(&Terminal::screen), 0);
  EXPECT_EQ(bench.call(&Terminal::buzzer), Buzzer::short_beeps);
  EXPECT_EQ(run_panel("screen"), prints("0\n"));
  EXPECT_EQ(run_panel("window local1 --close --json"),
            prints(R"({"window":"local1","screen":0,"x":33,"y":7})"
                   "\n"));
  EXPECT_THAT(run_panel("clock").out, testing::StartsWith("2026-03-27 14:"));
  bench.call(&Terminal::set_battery_low, true);
  EXPECT_EQ(run_panel("status --json"), prints("{\"running\":true,\"battery_low\":true}\n"));
}

TEST_F(ToolOnNs, APingIsAReadAndSaysSo) {
  const ToolResult result = run("ping");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.err, HasSubstr("no ping command"));
  EXPECT_THAT(run("ping --system-bits 0"), fails(3, "$SB1 is off"));
  EXPECT_THAT(bench.sent(), AllOf(HasSubstr("\\eRM97"), Not(HasSubstr("PT"))));
}

TEST_F(ToolOnNs, WhatItLacksIsRefusedByNameAndNothingIsSent) {
  const std::vector<std::pair<std::string, const char*>> cases{
      {"comment", "the NS has no comment"},
      {"transmit-mode", "the NS has no command for transmit mode"},
      {"read numeral 0", "the NS has no numeral table"},
      {"write string 0 a", "the NS has no string table"},
      {"clear numeral --all", "the NS has no numeral table"},
      {"dump unused.csv --area word,string", "the NS has no string table"},
      {"read bit 32767 2", "the NS has bits 0-32767"},
      {"fill --area bit 0 1 2", "VALUE: expected 1, 0"},
      {"sim --string-count 5", "an NS has no tables"},
      {"screen", "--system-words is missing"},
      {"window", "--system-words is missing"},
      {"clock", "--system-words is missing"},
      {"buzzer off", "--system-bits is missing; give the area's first bit"},
      {"status", "--system-bits is missing"},
      {"screen --control-area 100", "the NS has no control, notify or window area"},
      {"screen --blank --system-words 0", "need an NT"},
      {"clock --sync --system-words 0", "no command that sets its clock"}};
  for (const auto& [command_line, cause] : cases) {
    EXPECT_THAT(run(command_line), fails(2, cause)) << command_line;
  }
  EXPECT_THAT(bench.run("screen 0 --control-area 100"),
              fails(2, "'0' is out of range (1 to 3999)"));
  EXPECT_EQ(bench.sent(), "");
}

TEST_F(ToolOnNs, AConfigurationDescribesIt) {
  const std::string file = scratch.write(
      "ns.conf",
      "model = ns\nsystem-bits = 20000\nsystem-words = 20000\nnotice-bits = 5\nnotice-words = 6\n"
      "byte-order = low-first\ntags = ns.csv\n");
  const ToolResult doctor = bench.run("doctor --json --config", {file});
  EXPECT_EQ(doctor.status, 0) << doctor;
  EXPECT_THAT(doctor.out,
              AllOf(HasSubstr("$SB1 is on"), HasSubstr(R"({"notice_bits":5,"notice_words":6})")));
  EXPECT_EQ(bench.run("set batch=ABC --no-checksum --config", {file}).status, 0);
  EXPECT_THAT(bench.sent(), HasSubstr("\\eWM04268024241,43\\r"));
}

TEST_F(ToolOnNs, GetsAndSetsTags) {
  EXPECT_EQ(run("set flow=1234567890 batch=ABC auto=on --verify", tags).status, 0);
  EXPECT_THAT(bench.sent(), AllOf(HasSubstr("\\eWM103E8022C06,4E931E\\r"), HasSubstr("4142,4300")));
  bench.call(&Terminal::touch_bit, 30);
  EXPECT_EQ(run("get low start auto batch --json", tags).out,
            R"({"values":{"low":true,"start":false,"auto":true,"batch":"ABC"}})"
            "\n");
}

TEST_F(ToolOnNs, ServeSeesAButtonBelowTheNoticeStartAndShowsScreenZero) {
  RunningTool tool{on_ns("serve --system-words 20000 --hold-time 60000 --trace") + tags};
  ASSERT_EQ(bare(tool.next_line()), R"({"event":"link","up":true})");
  tool.wait_for_error("< \\eRB001E0100");  // Only a button that was seen up can be pressed.
  bench.call(&Terminal::touch_bit, 30);
  EXPECT_EQ(bare(next_news(tool)), R"({"event":"tag","name":"low","value":true})");
  bench.call(&Terminal::release_bit, 30);
  EXPECT_EQ(bare(next_news(tool)), R"({"event":"tag","name":"low","value":false})");
  tool.type("{\"screen\":0}\n");
  EXPECT_EQ(bare(next_news(tool)), R"({"ok":true})");
  EXPECT_EQ(tool.finish().status, 0);
  EXPECT_EQ(bench.call(&Terminal::screen), 0);
}

TEST_F(ToolOnNs, WatchPrintsWhatTheSimulatorsOperatorDoesFromTheNoticeStartUp) {
  const Arguments project = words("--model ns --notice-bits 31 --system-words 20000") + tags;
  RunningTool simulator{project + Arguments{"sim"}};
  RunningTool watcher{project + words("watch --json --count 8 --trace --timeout 30000") +
                      Arguments{"--port", simulator.next_line()}};
  watcher.wait_for_error("< \\eRM7");
  simulator.type(
      "press low\nmemory 16383 1\ntouch-bit 1000\nrelease-bit 1000\nbit 31 on\ntap start\n"
      "enter auto on\nenter batch AB\nscreen 0\n");
  const ToolResult result = watcher.finish();
  EXPECT_EQ(result.out, R"({"event":"bit","entry":1000,"value":true}
{"event":"bit","entry":1000,"value":false}
{"event":"bit","entry":31,"value":true}
{"event":"bit","entry":16400,"value":true,"tags":{"start":true}}
{"event":"bit","entry":16400,"value":false,"tags":{"start":false}}
{"event":"bit","entry":16401,"value":true,"tags":{"auto":true}}
{"event":"memory","first":17000,"values":[16706,0],"tags":{"batch":"AB"}}
{"event":"memory","first":20000,"values":[0],"screen":0}
)");
  EXPECT_THAT(result.err,
              AllOf(HasSubstr("< \\eSB03E801122\\r"), HasSubstr("will not see 'low';")));
}

TEST_F(ToolOnNs, SimLoadsADumpAndSaysWhatCannotBeDone) {
  const std::string dump =
      scratch.write("dump.csv", "area,address,value\nbit,16401,1\nword,17000,0x4142\nword,0,7\n");
  const ToolResult result =
      run_ptlink(words("sim --model ns --system-words 0 --load") + Arguments{dump} + tags,
                 "tap low\nnumeral 1 1\npress low\nshow low auto batch\nquit\n");
  EXPECT_THAT(result.err, AllOf(HasSubstr("use press and release"), HasSubstr("no numeral table"),
                                EndsWith(R"(mode run, screen 1, buzzer off
name   value  unit
low       on
auto      on
batch     AB
)")));
}

TEST_F(ToolOnNs, ADumpHoldsAllOfItAndLoadsBackBesideTheSystemMemory) {
  bench.call(&Terminal::set_word, 32767, std::uint16_t{7});
  bench.call(&Terminal::set_bit, 32767, true);
  const Arguments file{scratch.path("d.csv")};
  const ToolResult dump = run("dump", file);
  EXPECT_THAT(dump.out, HasSubstr("Saved 32768 words, 32768 bits"));
  EXPECT_EQ(dump.err, "");
  EXPECT_THAT(scratch.read("d.csv"),
              AllOf(HasSubstr("\nword,32767,7,,\nbit,0,0,,\n"), EndsWith("\nbit,32767,1,,\n")));

  bench.server().power_cycle();
  bench.call(&Terminal::change_screen, 5);
  const ToolResult load = run("load --system-bits 20000 --system-words 20000", file);
  EXPECT_EQ(load.out, "Loaded 32727 words, 32704 bits.\n");
  EXPECT_THAT(load.err, HasSubstr("Leaving alone the $SB area, bits 20000-20063"));
  EXPECT_EQ(bench.call(&Terminal::word, 32767), 7);
  EXPECT_TRUE(bench.call(&Terminal::bit, 32767));
  EXPECT_EQ(bench.call(&Terminal::screen), 5);
}

TEST_F(ToolOnNs, ADumpOfTheOtherFamilyLoadsOnlyIfEveryRowHasItsPlace) {
  EXPECT_THAT(run("load", {PTLINK_STORED_FILES "/version-1.csv"}),
              AllOf(fails(2, "the NS has no numeral table"), fails(2, "may be a dump of an NT")));
  const std::string high = scratch.write("high.csv", "area,address,value\nbit,1000,1\n");
  EXPECT_THAT(bench.run("load", {high}), fails(2, "may be a dump of an NS"));
  EXPECT_EQ(bench.sent(), "");

  const std::string common = scratch.write("common.csv", "area,address,value\nword,100,5\n");
  EXPECT_EQ(run("load --no-checksum", {common}), prints("Loaded 1 word.\n"));
  EXPECT_THAT(bench.sent(), HasSubstr("\\eWM800645\\r"));
}

TEST_F(ToolOnNs, TheWrongModelWritesNothing) {
  EXPECT_THAT(bench.run("write word 100 1", one_short_try()), fails(1, "probably an NS"));
  EXPECT_THAT(bench.sent(), Not(HasSubstr("\\eW")));
}

TEST_F(ToolOnNs, DumpAndLoadDoNotTakeTheWrongModelForEmptyTables) {
  const std::string row = scratch.write("row.csv", "area,address,value\nword,100,5\n");
  EXPECT_THAT(bench.run("load " + row, one_short_try()), fails(1, "probably an NS"));
  EXPECT_THAT(bench.run("dump --area word:100-105 " + row + ".new", one_short_try()),
              fails(1, "probably an NS"));
}

TEST_F(ToolOnNs, WatchWithTheWrongModelEndsAndSaysWhy) {
  const ToolResult result = bench.run("watch --json --heartbeat 20", one_short_try());
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("probably an NS"));
}

TEST_F(ToolOnNs, WatchFindsTheWrongModelBehindAGateway) {
  const Bench ns{{.model = Model::ns}, sim::GatewayOptions{}};
  const ToolResult as_nt = ns.run("watch", one_short_try());
  EXPECT_EQ(as_nt.status, 1);
  EXPECT_THAT(as_nt.err, HasSubstr("probably an NS"));

  const Bench nt{{}, sim::GatewayOptions{}};
  const ToolResult as_ns = nt.run("watch --model ns", one_short_try());
  EXPECT_EQ(as_ns.status, 1);
  EXPECT_THAT(as_ns.err, HasSubstr("probably an NT"));
}

TEST_F(ToolOnNs, DoctorExplainsMissingEventsAndFindsWrongSystemBits) {
  const ToolResult healthy = run("doctor");
  EXPECT_EQ(healthy.status, 0) << healthy;
  EXPECT_THAT(healthy.out,
              AllOf(HasSubstr("ok    family      an NS"), HasSubstr("If no events arrive"),
                    HasSubstr("$B16384 and $W16384")));
  const ToolResult wrong = run("doctor --system-bits 0");
  EXPECT_EQ(wrong.status, 1);
  EXPECT_THAT(wrong.out, HasSubstr("FAIL  system      $SB1 is off"));
}

TEST_F(ToolOnNs, DoctorTellsTheFamiliesApartByReading) {
  const ToolResult as_nt = bench.run("doctor", one_short_try());
  EXPECT_EQ(as_nt.status, 1);
  EXPECT_THAT(as_nt.out, AllOf(HasSubstr("FAIL  family      an NS"),
                               HasSubstr("Give '--model ns'."), HasSubstr("ok    events")));
  EXPECT_THAT(bench.sent(), HasSubstr("\\eRM97FFFFC\\r"));

  Bench nt;
  const ToolResult as_ns = nt.run("doctor --model ns", one_short_try());
  EXPECT_EQ(as_ns.status, 1);
  EXPECT_THAT(as_ns.out, AllOf(HasSubstr("FAIL  family      an NT"), HasSubstr("ok    tables")));
  EXPECT_THAT(nt.run("doctor").out, HasSubstr("ok    family      an NT"));
  for (const char* changing : {"\\eW", "\\eC", "\\eFM", "\\eFB", "\\eMC"}) {
    EXPECT_THAT(bench.sent() + nt.sent(), Not(HasSubstr(changing)));
  }
}

TEST_F(ToolOnNs, DoctorFindsItEvenIfItsRefusalNeverComes) {
  bench.server().inject(sim::Fault::drop_frame, sim::Direction::to_host);
  EXPECT_THAT(bench.run("doctor", one_short_try()).out, HasSubstr("Give '--model ns'."));
}

std::string meaning_of(const std::string& frame, const std::string& model) {
  return run_ptlink({"decode", "--json", "--as", "raw", "--model", model}, '\x1B' + frame + '\r')
      .out;
}

TEST(DecodeNs, KnowsItsFrames) {
  const std::vector<std::pair<const char*, std::string>> cases{
      {"RM103E8122E", "read words 1000-1011"},
      {"RM03E803123,0,FFFF33", "words 1000-1002 = 0x0123 0x0000 0xFFFF"},
      {"WB1000A06ACA0", "write bits 10-15 = 1 0 1 0 1 1"},
      {"RB000A06AC6A", "bits 10-15 = 1 0 1 0 1 1"},
      {"FB1000000FF1B1", "fill bits 0-255 with 1"},
      {"FM1000000FF123455", "fill words 0-255 with 0x1234"},
      {"FB0003", "done"},
      {"SB03E801122", "bit notification: entry 1000 = on"},
      {"ER1215", "the terminal answered ER 12 (too long a gap between two bytes)"},
      {"SD00001720C", "a frame of an unknown kind"}};
  for (const auto& [frame, meaning] : cases) {
    EXPECT_THAT(meaning_of(frame, "ns"), AllOf(HasSubstr(R"("sound":true)"),
                                               EndsWith(R"("meaning":")" + meaning + "\"}\n")));
  }
}

TEST(DecodeNs, NamesTheFamilyThatAFrameWouldFit) {
  EXPECT_THAT(meaning_of("SB03E801122", "nt31"), HasSubstr("sound on an NS, so check --model"));
  EXPECT_THAT(meaning_of("SN0142000000F019", "ns"), HasSubstr("sound on an NT, so check --model"));
  EXPECT_THAT(meaning_of("SB03E801123", "nt31"), Not(HasSubstr("--model")));
}

}  // namespace
}  // namespace ptlink::test
