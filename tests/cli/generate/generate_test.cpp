// The man page and the completions. The scripts beside this file try them on the real programs.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "cli/generate/completions.hpp"
#include "cli/generate/man_page.hpp"
#include "cli/terminal_fixture.hpp"

namespace ptlink::test {
namespace {

// A small tool, so that these tests do not change with the real one.
class Completion : public testing::Test {
 protected:
  Completion() {
    root_.option("--flow", cli::text("none|rtscts", value_), "")
        .option("--tags", cli::file_path(value_), "")
        .flag("--json", flag_, "");
    root_.add_subcommand("read", "")
        .argument(cli::text("word|bit", value_), "")
        .argument(cli::text("FIRST", value_), "")
        .argument(cli::text("on|off", value_), "", cli::Occurs::any_number)
        .option("--flow", cli::text("in|out", value_), "");
    cli::Command& group =
        root_.add_subcommand("plc", "").option("--unit", cli::text("N", value_), "");
    group.add_subcommand("load", "").argument(cli::text("FILE", value_), "");
    group.add_subcommand("run", "");
    group.add_subcommand("set", "")
        .argument(cli::text("TYPE", value_), "bit, int16 or text. Default: bit or text")
        .argument(cli::text("VALUE", value_), "A number, a text or nothing");
  }

  // The cursor is at the end of `line`, which has a '_' there if the last word is empty.
  std::string offered(std::string_view line) {
    Arguments typed = words(line);
    if (typed.back() == "_") {
      typed.back().clear();
    }
    const cli::Completions completions = cli::complete_line(root_, typed);
    std::string all = completions.files ? "<files>" : "";
    for (const cli::Completions::Word& word : completions.words) {
      all += (all.empty() ? "" : " ") + word.word;
    }
    return all;
  }

 private:
  cli::Command root_{"tool", ""};
  std::string value_;
  bool flag_ = false;
};

TEST_F(Completion, OffersTheCommandsOfEachLevel) {
  EXPECT_EQ(offered("_"), "read plc");
  EXPECT_EQ(offered("--json r"), "read");
  EXPECT_EQ(offered("--tags plc _"), "read plc");
  EXPECT_EQ(offered("--unit 3 plc _"), "load run set");
  EXPECT_EQ(offered("plc"), "plc");
}

TEST_F(Completion, OffersTheOptionsOnThePath) {
  EXPECT_EQ(offered("-"), "--flow --help --json --tags --version -h");
  EXPECT_EQ(offered("plc run --u"), "--unit");
  EXPECT_EQ(offered("read --u"), "");
  EXPECT_EQ(offered("plc run _"), "--flow --help --json --tags --unit --version -h");
  EXPECT_EQ(offered("plc run -- _"), "");
  EXPECT_EQ(offered("read -- --j"), "");
}

TEST_F(Completion, OffersTheValuesOfAnOption) {
  EXPECT_EQ(offered("--flow _"), "none rtscts");
  EXPECT_EQ(offered("--flow none --flow=r"), "--flow=rtscts");
  EXPECT_EQ(offered("--flow -- n"), "none");
  EXPECT_EQ(offered("read --flow _"), "in out");
  EXPECT_EQ(offered("--tags --j"), "<files>");
  EXPECT_EQ(offered("--tags=a"), "<files>");
  EXPECT_EQ(offered("plc --unit _"), "");
  EXPECT_EQ(offered("--unknown="), "");
}

TEST_F(Completion, TakesChoicesFromAHelpThatIsOnlyAList) {
  EXPECT_EQ(offered("plc set _"), "bit int16 text");
  EXPECT_EQ(offered("plc set bit _"), "");
}

TEST_F(Completion, CountsArgumentsAsTheParserDoes) {
  EXPECT_EQ(offered("read _"), "word bit");
  EXPECT_EQ(offered("read --flow in --json b"), "bit");
  EXPECT_EQ(offered("read bit _"), "");
  EXPECT_EQ(offered("read bit -5 _"), "on off");
  EXPECT_EQ(offered("read bit 5 on off of"), "off");
  EXPECT_EQ(offered("--unit 3 plc load _"), "<files>");
  EXPECT_EQ(offered("plc load -- -a"), "<files>");
}

TEST(Generate, PrintsCompletionsAndRunsNothingOfTheLine) {
  EXPECT_EQ(run_ptlink(words("generate completions -- --port sim --trace ping --help")),
            prints("words\n--help Explain the command\n"));
  EXPECT_EQ(run_ptlink(words("generate completions -- --config missing load a")),
            prints("files\n"));
  EXPECT_EQ(run_ptlink(words("--json generate completions -- --flow r")),
            prints(R"({"files":false,"words":[{"word":"rtscts","help":""}]})"
                   "\n"));
}

TEST(Generate, DatesTheManPage) {
  EXPECT_THAT(run_ptlink(words("generate man --date 2028-02-29")).out,
              testing::StartsWith(".TH PTLINK 1 2028-02-29 "));
  EXPECT_THAT(run_ptlink(words("generate man --json")).out,
              testing::StartsWith(R"({"lines":[".TH PTLINK 1 2)"));
  EXPECT_THAT(run_ptlink(words("generate man --date 2027-02-29")), fails(2, "expected a date"));
  EXPECT_THAT(run_ptlink(words("generate man --date today")), fails(2, "expected a date"));
}

TEST(ManPage, KeepsTextFromBeingReadAsRoff) {
  cli::Command root{"tool", "Summary"};
  root.describe(".so file\n'a' \\fB \"b\" --c 20 °C").example("./tool ^`~");
  const std::vector<std::string> lines = cli::man_page_lines(root, std::chrono::sys_days{});
  EXPECT_THAT(lines, testing::Contains(R"(\&.so file)"));
  EXPECT_THAT(lines, testing::Contains(R"(\(aqa\(aq \efB \(dqb\(dq \-\-c 20 \[u00B0]C)"));
  EXPECT_THAT(lines, testing::Contains(R"(\&./tool \(ha\(ga\(ti)"));
}

}  // namespace
}  // namespace ptlink::test
