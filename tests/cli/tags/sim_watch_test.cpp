// Tags in sim and watch.

#include "cli/tags/tank_fixture.hpp"

namespace ptlink::test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;

class TagsByName : public TankTest {
 protected:
  [[nodiscard]] Arguments with_tags(std::string_view command_line) const {
    return words(command_line) + Arguments{"--tags", tag_file};
  }
};

TEST_F(TagsByName, TheOperatorActsByNameAndWatchNamesIt) {
  RunningTool simulator{with_tags("sim")};
  RunningTool watcher{with_tags("watch --json --count 9 --trace --heartbeat 20 --timeout 30000") +
                      Arguments{"--port", simulator.next_line()}};
  watcher.wait_for_error("< \\ePT00");
  simulator.type(
      "press jog\ntap start\nrelease 102 2\nenter target 5000\nenter state a b\nenter flow 23.7\n"
      "enter pump on\nmemory 22 1\n");
  EXPECT_EQ(watcher.finish().out,
            R"({"event":"touch","word":102,"value":4,"changed":4,"tags":{"jog":true}}
{"event":"touch","word":102,"value":5,"changed":1,"tags":{"start":true}}
{"event":"touch","word":102,"value":4,"changed":1,"tags":{"start":false}}
{"event":"touch","word":102,"value":0,"changed":4,"tags":{"jog":false}}
{"event":"numeral","entry":10,"value":5000,"tags":{"target":5000}}
{"event":"string","entry":0,"text":"a b","tags":{"state":"a b"}}
{"event":"memory","first":21,"values":[39322,16829],"tags":{"flow":23.7}}
{"event":"memory","first":20,"values":[8],"tags":{"pump":true}}
{"event":"memory","first":22,"values":[1]}
)");
}

TEST_F(TagsByName, WatchTellsPeopleTheUnit) {
  RunningTool watcher{on_tank("watch --trace --heartbeat 20")};
  watcher.wait_for_error("< \\ePT00");
  bench.call(&sim::Terminal::enter_numeral, 1, Numeral{237});
  EXPECT_THAT(watcher.next_line(), EndsWith("numeral  entry 1 = 237; temperature = 23.7 °C"));
}

TEST_F(TagsByName, ShowPrintsWhatADumpAndTheOperatorLeft) {
  const std::string dump = scratch.write(
      "dump.csv",
      "area,address,value\nnumeral,1,237\nstring,0,Ready\nword,20,9\nword,200,7\nnumeral,254,0\n");
  const ToolResult result =
      run_ptlink(with_tags("sim --control-area 200") + Arguments{"--load", dump},
                 "press jog\npress start\nrelease start\nenter target 800\nshow\nshow jog\nquit\n");
  EXPECT_EQ(result.err, R"(mode run, screen 1, buzzer off
name         value  unit
temperature   23.7  °C
level            0
target         800  l
state        Ready
pump            on
flow             0
start          off
jog             on
mode run, screen 1, buzzer off
name  value  unit
jog      on
)");
}

TEST_F(TagsByName, EnteringABitLeavesItsNeighbours) {
  use_tags("name,area,address,bit\na,word,5,0\nb,word,5,1\nc,bit,7,\n");
  EXPECT_THAT(
      run_ptlink(with_tags("sim"), "enter a 1\nenter b 1\nenter a 0\nenter c 1\nshow\nquit").err,
      EndsWith("a       off\nb        on\nc        on\n"));
}

TEST_F(TagsByName, OnAnNsAStopIsAButtonAndOnlyTheOperatorsTagsAreMissed) {
  use_tags("name,area,address,role\nhalt,bit,5,stop\ncheck,word,1,marker\nalive,bit,6,heartbeat\n");
  EXPECT_THAT(
      run_ptlink(with_tags("sim --model ns"), "enter halt 1\npress halt\nshow halt\nquit\n").err,
      testing::AllOf(HasSubstr("'halt' is a button"), EndsWith("halt     on\n")));
  RunningTool watcher{with_tags("watch --model ns --port sim")};
  watcher.wait_for_error("will not see 'halt';");
  watcher.interrupt();
  EXPECT_EQ(watcher.finish().out, "");
}

TEST_F(TagsByName, SimReportsBadLinesAndGoesOn) {
  const ToolResult result = run_ptlink(
      with_tags("sim"),
      "press jgo\npress level\nenter jog 1\nenter level 1e10\nrelease\nmenu\ntap jog\nquit\n");
  EXPECT_EQ(result.status, 0);
  for (const char* message :
       {"no tag 'jgo'", "no switch", "is a button", "out of range",
        "expected 'release WORD BIT' or 'release NAME'", "'tap jog': ignored outside RUN"}) {
    EXPECT_THAT(result.err, HasSubstr(message));
  }
  EXPECT_THAT(run_ptlink({"sim"}, "press jog\nquit\n").err, HasSubstr("--tags FILE"));
}

TEST_F(TagsByName, SimTakesNoPressWhileItRestarts) {
  const ToolResult result = run_ptlink(
      with_tags("sim --answer-time 50 --jitter 5 --redraw 9 --redraw-drops --restart-time 3600000"),
      "press jog\npower-cycle\ntap start\nquit\n");
  EXPECT_THAT(result.err, HasSubstr("'tap start': ignored while the terminal restarts"));
  EXPECT_THAT(result.err, testing::Not(HasSubstr("'press jog'")));
  EXPECT_EQ(run_ptlink(words("sim --model nt20m --answer-time 50"), "quit\n").status, 0);
  EXPECT_THAT(run_ptlink(words("sim --model nt20m --redraw 50")), fails(2, "memory link"));
}

TEST_F(TagsByName, SimRefusesADumpThatItsTablesCannotHold) {
  const std::string dump = scratch.write("dump.csv", "area,address,value\nnumeral,600,1\n");
  EXPECT_THAT(run_ptlink(words("sim --numeral-count 512 --load") + Arguments{dump}),
              fails(2, "dump.csv"));
}

}  // namespace
}  // namespace ptlink::test
