// `dump` and `load`.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "base/strings.hpp"
#include "cli/dump/cell_text.hpp"
#include "cli/terminal_fixture.hpp"

namespace ptlink::test {
namespace {

using namespace std::string_view_literals;
using sim::Terminal;
using testing::HasSubstr;

const sim::TerminalOptions small_tables{.numeral_count = 300, .string_count = 30, .bit_count = 17};

TEST(Dump, WritesTheDocumentedFormatAndFindsTheSizes) {
  Bench bench{{.numeral_count = 2, .string_count = 7, .bit_count = 2}};
  bench.call(&Terminal::set_numeral, 1, Numeral{0xFFFFFFF1});
  bench.call(&Terminal::set_bit, 1, true);
  int entry = 0;
  for (const std::string_view bytes :
       {"F\xFCll"sv, R"(a,"b")"sv, "=1+1"sv, "  mid"sv, "C:\\tmp\0"sv, "a;@b"sv}) {
    bench.call(&Terminal::set_raw_string, entry++, bytes);
  }
  const ScratchDirectory scratch;
  const std::string file = scratch.path("d.csv");
  EXPECT_EQ(bench.run("dump --area bit,numeral --area string", {file}),
            prints("Saved 2 numerals, 7 strings, 2 bits to " + file + ".\n"));
  EXPECT_EQ(scratch.read("d.csv"), R"(area,address,value,stored_coding,stored_length
numeral,0,0,binary,
numeral,1,-15,binary,
string,0,Füll,latin1,40
string,1,"a,""b""",latin1,40
string,2,'=1+1,latin1,40
string,3,"  mid",latin1,40
string,4,C:\tmp\x00,latin1,40
string,5,a\x3B@b,latin1,40
string,6,,latin1,40
bit,0,0,,
bit,1,1,,
)");
}

TEST(Dump, TakesRangesAndSavesEachAddressOnce) {
  Bench bench{{.bit_count = 2}};
  bench.call(&Terminal::set_word, 101, std::uint16_t{7});
  const ScratchDirectory scratch;
  ASSERT_EQ(bench
                .run("dump --area word:300,100-101,bit --area Word:101-0x66,numeral:5,bit:1",
                     {scratch.path("d")})
                .status,
            0);
  EXPECT_EQ(scratch.read("d"), R"(area,address,value,stored_coding,stored_length
word,100,0,,
word,101,7,,
word,102,0,,
word,300,0,,
numeral,5,0,binary,
bit,0,0,,
bit,1,0,,
)");
}

TEST(Dump, RefusesARangeThatItCannotSaveWhole) {
  Bench bench{small_tables};
  const ScratchDirectory scratch;
  const std::string file = scratch.write("d.csv", "old");
  for (const auto& [area, cause] : {std::pair{"word:9-8", "ends before it starts"},
                                    {"word:5-", "is no range"},
                                    {"word:1-2-3", "is no range"},
                                    {"bit:0-1000", "the NT31 has bits 0-999"},
                                    {"word,5", "expected word, numeral"}}) {
    EXPECT_THAT(bench.run("dump", {file, "--area", area}), fails(2, cause));
  }
  EXPECT_EQ(bench.sent(), "");
  EXPECT_THAT(bench.run("dump --area word:0,string:20-30", {file}),
              fails(1, "names string 30, but the terminal has 30 strings"));
  EXPECT_EQ(scratch.read("d.csv"), "old");
}

TEST(Dump, ShowsOneBarForAllAreas) {
  const Bench bench;
  const ScratchDirectory scratch;
  const ToolResult result = run_ptlink(
      bench.arguments("dump --area word:0-199,numeral:0-149") + Arguments{scratch.path("d")}, "",
      {.terminal = true});
  EXPECT_THAT(result.err, HasSubstr("Reading words: 100 of 200 (25%) [#####---------------]"));
  EXPECT_THAT(result.err, HasSubstr("Reading numerals: 0 of 150 (50%) [##########----------]"));
}

TEST(Dump, MarksJustTheStringsThatASpreadsheetMayConvert) {
  const auto saved = [](const std::string& text) {
    return cli::format_cell({.area = Area::string, .bytes = encode_text(text, Charset::latin1)},
                            {});
  };
  for (const std::string text :
       {"007",  "12:30", "1/2",   "1E5",          "5%",         "$5",
        "(5)",  ".5",    " 7",    "1,50",         "3 PM",       "EUR 5",
        "TRUE", "wahr",  "May 5", "5. März 2020", "December 1", "2026-01-02T03:04",
        "#N/A", "'007",  "'a"}) {
    EXPECT_EQ(saved(text), text + "\\x20");
    EXPECT_EQ(decode_text(cli::parse_cell(Area::string, 0, saved(text), {}).bytes, Charset::latin1),
              text);
  }
  for (const char* text : {"", "Tank 2", "Füll 5 l", "ON", "May", "True story"}) {
    EXPECT_EQ(saved(text), text);
  }
}

TEST(Dump, LoadsAsItWasCodedWhateverTheOptions) {
  Bench source{small_tables};
  source.call(&Terminal::set_numeral, 0, Numeral{0x30});
  source.call(&Terminal::set_raw_string, 0, "F\x81ll");
  ASSERT_EQ(source.run("write string 1 ab --length 6").status, 0);
  const ScratchDirectory scratch;
  const std::string file = scratch.path("d.csv");
  ASSERT_EQ(source.run("dump --area numeral,string --numerals bcd --charset cp437", {file}).status,
            0);

  Bench target;
  EXPECT_THAT(target.run("load --verify", {file}).err,
              testing::AllOf(HasSubstr("numerals are bcd, so they are not loaded as binary"),
                             HasSubstr("strings are cp437")));
  EXPECT_EQ(target.call(&Terminal::numeral, 0), Numeral{0x30});
  EXPECT_THAT(target.sent(), testing::AllOf(HasSubstr("WS10000F\\x81ll   "),
                                            testing::ContainsRegex("WS10001ab    \\w\\w.r")));
  EXPECT_THAT(target.run("load --length 8", {file}).err, HasSubstr("--length 8 takes the place"));
}

TEST(Dump, RecordsNoLengthsIfTheTerminalDropsThePadding) {
  Bench bench{{.string_count = 1, .quirks = {.trims_strings = true}}};
  bench.call(&Terminal::set_string, 0, "ab");
  const ScratchDirectory scratch;
  ASSERT_EQ(bench.run("dump --area string", {scratch.path("d")}).status, 0);
  EXPECT_THAT(scratch.read("d"), testing::EndsWith("\nstring,0,ab,latin1,\n"));
}

// Puts every byte that can travel, and the texts that need care, in the strings.
void fill_with_oddities(Bench& bench) {
  std::vector<std::string> strings{
      "\xFF\x20\xFF\x21", "'",  "'=1", "''-1", " +1", "\\x41", "\\\\x", "\"", " ", "\n", "#1",
      "\xA0x\xA0",        "007"};
  for (int byte = 0; byte < 256; ++byte) {
    if (byte % 32 == 0) {
      strings.emplace_back();
    }
    strings.back() += byte == 0x1B || byte == '\r' ? '?' : static_cast<char>(byte);
  }
  int entry = 0;
  for (const std::string& bytes : strings) {
    bench.call(&Terminal::set_raw_string, entry++, bytes);
  }
  entry = 0;
  for (const std::uint32_t raw : {0x80000000U, 0xF0000000U, 0xFFFFFFFFU, 0xABCDU, 0x99999999U}) {
    bench.call(&Terminal::set_numeral, entry++, Numeral{raw});
  }
  bench.call(&Terminal::set_word, 9999, std::uint16_t{0xFFFF});
  bench.call(&Terminal::set_bit, 16, true);
}

TEST(Dump, LoadsBackToIdenticalContents) {
  for (const char* coding :
       {"--numerals binary", "--numerals bcd --charset cp437", "--numerals raw"}) {
    SCOPED_TRACE(coding);
    Bench source{small_tables};
    Bench target{small_tables};
    fill_with_oddities(source);
    target.call(&Terminal::set_string, 29, "stale");
    const ScratchDirectory scratch;
    ASSERT_EQ(source.run(coding, {"dump", scratch.path("d")}).status, 0);
    const ToolResult load = target.run(coding, {"load", scratch.path("d"), "--verify"});
    EXPECT_EQ(load.out, "Loaded and verified 10000 words, 291 numerals, 30 strings, 17 bits.\n")
        << load;
    for (int entry = 0; entry < 30; ++entry) {
      EXPECT_EQ(target.call(&Terminal::raw_string, entry),
                source.call(&Terminal::raw_string, entry));
      EXPECT_EQ(target.call(&Terminal::numeral, entry), source.call(&Terminal::numeral, entry));
    }
    EXPECT_EQ(target.call(&Terminal::word, 9999), 0xFFFF);
    EXPECT_TRUE(target.call(&Terminal::bit, 16));
  }
}

TEST(Dump, EveryShortStringOfTrickyBytesSurvivesAndIsNoFormula) {
  const std::string_view alphabet = "'= ;\\x4\"\t";
  std::vector<std::string> strings{""};
  for (std::size_t index = 0; strings[index].size() < 4; ++index) {
    for (const char byte : alphabet) {
      strings.push_back(strings[index] + byte);
    }
  }
  for (const std::string& start : strings) {
    const cli::Cell cell{.area = Area::string, .bytes = start + '1'};
    const std::string text = cli::format_cell(cell, {});
    ASSERT_EQ(cli::parse_cell(Area::string, 0, text, {}).bytes, cell.bytes) << text;
    for (const std::string_view part : split(text, ';')) {
      ASSERT_FALSE(trim(part).starts_with('=')) << text;
    }
  }
}

TEST(Dump, ThatFailsLeavesTheOldFile) {
  Bench bench;
  bench.server().inject(sim::Fault::hang_up, sim::Direction::to_device, 5);
  const ScratchDirectory scratch;
  EXPECT_THAT(bench.run("dump --retries 0", {scratch.write("d.csv", "old")}),
              fails(3, "d.csv was not touched"));
  EXPECT_EQ(scratch.read("d.csv"), "old");
  EXPECT_THAT(scratch.names(), testing::ElementsAre("d.csv"));
}

TEST(Load, ReadsFilesAsPeopleAndSpreadsheetsSaveThem) {
  std::string utf16 = "\xFF\xFE";
  for (const char byte :
       "area\taddress\tvalue\r\nnumeral\t5\t-15\r\nstring\t3\tF\xFCll\r\nbit\t2\t1"sv) {
    utf16 += {byte, '\0'};
  }
  for (
      const std::string_view file : {
          std::string_view{utf16},
          "\xEF\xBB\xBF"
          "area,address,value\r\nnumeral,5,-15\r\nstring,3,Füll\r\nbit,2,1\r\n"sv,
          "sep=;\rAREA;Address;Value\rNumeral;5;-15,00\rSTRING;3;F\xFCll\rbit;2;TRUE\r"sv,
          "Press 2, 5\" panel\n\nvalue,area,address,note\n−15,numeral,0005,x\nFüll,string,3.0\n,,,\non,bit,0x2,\n"sv,
          " area , address , value ,,\n numeral , 5 , -15\n\n string , 3 ,  Füll  \n# off\n bit , 2 , 1 ,,\n"sv,
          "\"area\",\"address\",\"value\"\n\"numeral\",\"5\",\"-15\"\narea,address,value\nnumeral,5,-0xF\nstring,3, \"Füll\" \nbit,2,1\n"sv,
          "area|address|value\nnumeral|5|-15\nstring|3|Fu\u0308ll\nbit|2|1\n"sv,
          ",area,address,value\n0,numeral,5,-15.0\n1,string,3,F\\xFCll\n2,bit,2,1\n"sv,
      }) {
    Bench bench;
    const ToolResult result = bench.run("load -", {}, file);
    SCOPED_TRACE(printable(file));
    EXPECT_EQ(result.out, "Loaded 1 numeral, 1 string, 1 bit.\n") << result;
    EXPECT_EQ(bench.call(&Terminal::numeral, 5).value(), -15);
    EXPECT_EQ(bench.call(&Terminal::string, 3), "Füll");
    EXPECT_TRUE(bench.call(&Terminal::bit, 2));
  }
}

TEST(Load, GivesAnAddedRowTheCodingOfItsNeighbours) {
  const std::string header = "Area,Address,Value,Stored Coding,Stored Length\n";
  Bench bench;
  EXPECT_EQ(bench.run("load -", {}, header + "numeral,1,10,bcd,\nnumeral,2,30\n").status, 0);
  EXPECT_EQ(bench.call(&Terminal::numeral, 2), Numeral{0x30});
  EXPECT_THAT(bench.run("load -", {}, header + "numeral,2,30\nnumeral,1,10,bcd,\n"),
              fails(2, "line 2 says nothing"));
  EXPECT_THAT(bench.run("load -", {}, header + "word,1,1,234\n"), fails(2, "does its value hold"));
  EXPECT_THAT(bench.run("load -", {}, header + "word,11,12"), fails(2, "middle of a row"));
}

TEST(Load, NamesASpreadsheetsErrors) {
  Bench bench;
  for (const std::string error :
       {"#NAME?", "#DIV/0!", "#N/A", "#WERT!", "Err:509", "Fehler:502", "###"}) {
    EXPECT_THAT(
        bench.run("load -", {}, "area,address,value,stored_coding\nstring,1," + error + ","),
        fails(2, "line 2: string 1: '" + error + "' is a spreadsheet's error"));
    // A dump of version 1 may mean it.
    EXPECT_THAT(bench.run("load -", {}, "area,address,value\nstring,1," + error).err,
                HasSubstr("looks like a spreadsheet's error"));
    EXPECT_EQ(bench.call(&Terminal::string, 1), error);
  }
}

TEST(Load, UnwrapsARowThatWasQuotedWhole) {
  Bench bench;
  EXPECT_EQ(bench.run("load -", {}, "\"area,address,value\"\n\"string,1,\"\"a,b\"\"\"\n").status,
            0);
  EXPECT_EQ(bench.call(&Terminal::string, 1), "a,b");
}

TEST(Load, SaysWhatItAssumes) {
  Bench bench;
  const ToolResult result =
      bench.run("load -", {}, "area,address,value\nstring,0,  \xE9t\xE9\nstring,1\n");
  EXPECT_THAT(result.err, testing::AllOf(HasSubstr("Windows-1252. Check that 'string,0,  été'"),
                                         HasSubstr("line 2: spaces before a string")));
  EXPECT_EQ(bench.call(&Terminal::string, 0), "  été");
}

TEST(Load, ChecksTheWholeFileBeforeSendingAnything) {
  const std::vector<std::pair<std::string, const char*>> cases{
      {"word,1,2", "line 3: word 1 has another value on line 2"},
      {"wort,2,1", "line 3: area: expected word, numeral, string or bit, not 'wort'"},
      {"bit,1000,1", "line 3: address: out of range: the NT31 has bits 0-999"},
      {"word,2,65536", "line 3: word 2: '65536' is out of range"},
      {"word,2,", "line 3: word 2: the number is missing"},
      {"word,2,1.000", "line 3: word 2: '1.000' is ambiguous"},
      {"word,2,\"1,234\"", "'1,234' is ambiguous"},
      {"numeral,2,1.23E+09", "'1.23E+09' is ambiguous"},
      {"word,2,1,234", "line 3: more fields than the header has"},
      {"string,2,\"a\nb\"\nbit,2,2", "line 5: bit 2: expected 1, 0"},
      {"string,2,\"open\n", "line 3: a quote is never closed"},
      {"string,2,\"a\"b", "line 3: 'b' follows a closing quote"},
      {"string,2,5€", "line 3: string 2"},
      {"string,2,\\x0D", "line 3: write string 2"},
      {"string,2," + std::string(41, 'x'), "line 3: write string 2"},
      {"string,2", "line 3: the file ends in the middle of a row"},
      {"area,value,address\nword,2,3",
       "line 3: this header has 'value' where the first has 'address'"},
      {"word,x,1\nword,y,1", "line 4: address: 'y'"},
      {std::string(9 << 20, '\n'), "larger than the limit of 8 MiB"},
  };
  Bench bench;
  for (const auto& [rows, cause] : cases) {
    EXPECT_THAT(bench.run("load -", {}, "area,address,value\nword,1,1\n" + rows), fails(2, cause));
  }
  EXPECT_THAT(bench.run("load -", {}, "word,1,1\n"), fails(2, "has no header"));
  EXPECT_THAT(bench.run("load -", {}, "area,address,value\n"), fails(2, "has no rows"));
  EXPECT_THAT(bench.run("load -", {}, "area,address,value,Value\n"),
              fails(2, "two columns named value"));
  EXPECT_THAT(bench.run("load -", {}, "bit,1,1\narea,address,value\nword,1,1\n"),
              fails(2, "line 1: this row stands above the header"));
  EXPECT_EQ(bench.sent(), "");
}

constexpr std::string_view protected_rows =
    "area,address,value\nword,99,1\nword,100,2\nword,104,3\nword,105,4\nnumeral,246,5\nnumeral,247,"
    "6\n"
    "numeral,255,7\nnumeral,256,8\nstring,499,a\nstring,500,b\n";

TEST(Load, LeavesTheClockTheControlAreaAndReadOnlyStringsAlone) {
  Bench bench;
  EXPECT_EQ(bench.run("load - --control-area 100", {}, protected_rows),
            (ToolResult{0, "Loaded 2 words, 2 numerals, 1 string.\n",
                        "Leaving alone the clock, numerals 247-255 (2 rows).\n"
                        "Leaving alone the control area, words 100-104 (2 rows).\n"
                        "Leaving alone the read-only strings, from 500 up (1 row).\n"}));
  EXPECT_THAT(bench.run("read word 99 7 --json").out, HasSubstr("[1,0,0,0,0,0,4]"));
  EXPECT_THAT(bench.sent(), testing::Not(HasSubstr("WN90255")));
  EXPECT_THAT(bench.sent(), HasSubstr("WN90256"));
}

TEST(Load, ADryRunNeedsNoPort) {
  EXPECT_EQ(run_ptlink(words("load - --dry-run --json"), protected_rows).out,
            R"({"file":"-","words":4,"numerals":2,"strings":1,"bits":0,"skipped":3,"dry_run":true})"
            "\n");
}

TEST(Load, WritesNothingToATerminalWithSmallerTables) {
  Bench bench{small_tables};
  EXPECT_THAT(bench.run("load -", {}, protected_rows),
              fails(1, "the file has string 499, but the terminal's table ends at 29"));
  EXPECT_THAT(bench.sent(), testing::Not(HasSubstr("\\eW")));
}

TEST(Load, ThatFailsSaysHowFarItGot) {
  Bench bench;
  // The opening fence, the size check, and the first write come before.
  bench.server().inject(sim::Fault::hang_up, sim::Direction::to_device, 3);
  const ToolResult result =
      run_ptlink(bench.arguments("load - --response on --retries 0"),
                 "area,address,value\nword,1,1\nword,2,1\nword,7,1\n", {.terminal = true});
  EXPECT_THAT(result, fails(3, "2 of 3 values confirmed, up to but not including word 7"));
  EXPECT_THAT(result.err, HasSubstr("Loading: 2 of 3 (66%)"));
}

}  // namespace
}  // namespace ptlink::test
