// The parts that every subcommand builds on.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "base/strings.hpp"
#include "cli/core/console.hpp"
#include "cli/core/files.hpp"
#include "cli/core/interrupt.hpp"
#include "cli/core/values.hpp"
#include "cli/tool_fixture.hpp"

namespace ptlink::cli {
namespace {

using namespace std::string_view_literals;
using test::ScratchDirectory;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

auto rejects_with(const std::string& text) {
  const auto is_bad_input = [](const Error& error) {
    return exit_status_of(error.code()) == ExitStatus::bad_input;
  };
  return testing::Throws<Error>(testing::AllOf(testing::Truly(is_bad_input),
                                               testing::Property(&Error::what, HasSubstr(text))));
}

TEST(Numbers, AreDecimalEvenWithLeadingZeros) {
  EXPECT_EQ(parse_word("0010"), 10);
  EXPECT_EQ(parse_word("0089"), 89);
  EXPECT_EQ(parse_word("0x0010"), 16);
  EXPECT_EQ(parse_word("0XfFfF"), 65535);
  EXPECT_EQ(parse_integer("-0x10", -99, 99), -16);
  EXPECT_EQ(parse_integer("+7", -99, 99), 7);
}

TEST(Numbers, AreNeverCutOrWrapped) {
  for (const char* text :
       {"", "-", "0x", "1.5", "1e3", "12a", "0x-1", "--1", " 1", "0b1", "1,000"}) {
    EXPECT_THAT([text] { parse_word(text); }, rejects_with("not a whole number")) << text;
  }
  for (const char* text :
       {"65536", "-1", "4294967297", "18446744073709551617", "0x8000000000000000"}) {
    EXPECT_THAT([text] { parse_word(text); }, rejects_with("out of range (0 to 65535)")) << text;
  }
}

TEST(Numbers, ProbabilitiesMayBePercentages) {
  EXPECT_DOUBLE_EQ(parse_probability("0.25"), 0.25);
  EXPECT_DOUBLE_EQ(parse_probability("2%"), 0.02);
  for (const char* text : {"", "%", "2", "-0.1", "0,5", "nan", "101%"}) {
    EXPECT_THAT([text] { parse_probability(text); }, rejects_with("not a probability")) << text;
  }
}

TEST(Printing, EscapesWhatATerminalWouldActOn) {
  EXPECT_EQ(printable("a\x1B[2J\n\x7F\xC2\x9Bü€😀"), "a\\x1B[2J\\x0A\\x7F\\x9Bü€😀");
  EXPECT_EQ(printable("\x9B \xC0\x9B \xED\xA0\x80 \xE2\x82"),
            "\\x9B \\xC0\\x9B \\xED\\xA0\\x80 \\xE2\\x82");
  EXPECT_EQ(Json{"\"\\\x1B\x7F\xC2\x9Bü"}.text(), R"("\"\\\u001b\u007f\u009bü")");
}

TEST(Printing, JsonKeepsTheOrderOfMembers) {
  const Json object =
      Json::object({{"b", std::vector<bool>{true, false}}, {"a", -1}}).add("c", Json{});
  EXPECT_EQ(object.text(), R"({"b":[true,false],"a":-1,"c":null})");
}

TEST(Printing, TablesAlignByCharacters) {
  Table table{{{"no", Table::Align::right}, {"text"}, {"end"}}};
  table.add_row({"100", "Größe", "x"});
  table.add_row({"2", "\t"});
  EXPECT_THAT(table.lines(), ElementsAre(" no  text   end", "100  Größe  x", "  2  \\x09"));
}

TEST(Printing, ProgressShowsOnlyOnATerminalAndGivesWayToNotes) {
  for (const bool terminal : {false, true}) {
    std::string shown;
    const auto capture = [&shown](std::string_view text) {
      shown += text;
      return std::error_code{};
    };
    Console console{Process{capture, capture, {}, terminal, ""}};
    {
      Progress progress{console};
      progress.show("ab");
      console.note("note");
    }
    EXPECT_EQ(shown, terminal ? "ab\r  \rnote\nab\r  \r" : "note\n");
  }
}

TEST(Printing, TheBarTellsTheTimeLeftOnceItCan) {
  using namespace std::chrono_literals;
  EXPECT_EQ(progress_bar(0, 5s), "(0%) [--------------------]");
  EXPECT_EQ(progress_bar(0.29, 999ms), "(29%) [#####---------------]");
  EXPECT_EQ(progress_bar(0.25, 10s), "(25%) [#####---------------] 30 s left");
  EXPECT_EQ(progress_bar(0.1, 20s), "(10%) [##------------------] 3 min left");
  EXPECT_EQ(progress_bar(1, 20s), "(100%) [####################] 0 s left");
}

TEST(Printing, AFullDiskIsAnError) {
  const auto fail = [](std::string_view) {
    return std::make_error_code(std::errc::no_space_on_device);
  };
  Console console{Process{fail, fail, {}, false, ""}};
  EXPECT_THAT([&] { console.print_line("1"); },
              ThrowsMessage<Failure>(HasSubstr("cannot write to standard output")));
}

TEST(Interrupts, ReachEachLivingGuardOnce) {
  Interrupt interrupt;
  std::string reactions;
  {
    const Interrupt::Guard gone{interrupt, [&] {
                                  reactions += "gone ";
                                }};
  }
  const Interrupt::Guard early{interrupt, [&] {
                                 reactions += "early ";
                               }};
  EXPECT_TRUE(interrupt.request());
  EXPECT_TRUE(interrupt.request());
  const Interrupt::Guard late{interrupt, [&] {
                                reactions += "late";
                              }};
  EXPECT_EQ(reactions, "early late");
  EXPECT_FALSE(Interrupt{}.request());
}

TEST(Files, AreReadUpToTheirLimit) {
  const ScratchDirectory scratch;
  const std::string full(kibibyte, 'x');
  EXPECT_EQ(read_file(scratch.write("größe", full), kibibyte), full);
  EXPECT_THAT([&] { read_file(scratch.write("big", full + 'x'), kibibyte); },
              rejects_with("larger than the limit of 1 KiB"));
  EXPECT_THAT([&] { read_file(scratch.path("none"), kibibyte); }, rejects_with("No such file"));
  EXPECT_THAT([&] { read_file(scratch.path(""), kibibyte); }, rejects_with("directory"));
}

TEST(Files, AreReplacedWithoutLeftovers) {
  const ScratchDirectory scratch;
  const std::string path = scratch.write("file", "old");
  check_replaceable(path);
  EXPECT_EQ(scratch.read("file"), "old");
  replace_file(path, "new\n");
  EXPECT_EQ(scratch.read("file"), "new\n");
  EXPECT_THAT(scratch.names(), ElementsAre("file"));
  EXPECT_THAT([&] { check_replaceable(scratch.path("none/file")); },
              ThrowsMessage<BadInput>(HasSubstr("cannot write")));
  EXPECT_THAT([&] { check_replaceable(scratch.path("")); },
              ThrowsMessage<BadInput>(HasSubstr("not a regular file")));
}

}  // namespace
}  // namespace ptlink::cli
