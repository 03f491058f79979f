// The protocol of serve.

#include "cli/tags/event_lines.hpp"
#include "cli/tags/serve_protocol.hpp"
#include "cli/tags/tank_fixture.hpp"
#include "support/eventually.hpp"

namespace ptlink::test {
namespace {

using sim::Terminal;
using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

constexpr std::string_view accepted = R"({"ok":true})";

class Serve : public TankTest {
 protected:
  // Returns once the tags are in step. A loaded machine must not make a button let go.
  void start(const std::string& hold_time = "60000") {
    tool.emplace(on_tank("serve --control-area 200 --hold-time " + hold_time));
    ASSERT_EQ(bare(tool->next_line()), R"({"event":"link","up":true})");
  }

  void start_without_port() {
    bench.server().hang_up();
    tool.emplace(on_tank("serve"));
    ASSERT_THAT(tool->next_line(), StartsWith(R"({"event":"link","up":false,"cause":")"));
  }

  std::string next_line() { return bare(next_news(*tool)); }

  std::string ask(const std::string& request) {
    tool->type(request + '\n');
    return next_line();
  }

  static testing::Matcher<std::string> refusal(const std::string& cause) {
    return AllOf(StartsWith(R"({"ok":false,"error":")"), HasSubstr(cause));
  }

  std::optional<RunningTool> tool;
};

TEST_F(Serve, CarriesOutEachKindOfRequest) {
  bench.call(&Terminal::set_numeral, 10, Numeral{800});
  start();
  EXPECT_EQ(ask(R"({"set":{"temperature":23.7,"pump":true,"state":"F\u00fcllen"}})"), accepted);
  EXPECT_EQ(ask(R"({"screen":2.0})"), accepted);
  EXPECT_EQ(ask(R"({"buzzer":"short"})"), accepted);
  EXPECT_EQ(ask(R"({"sync":true,"timeout":50000})"), accepted);
  EXPECT_EQ(numeral(1), 237U);
  EXPECT_EQ(bench.call(&Terminal::word, 20), 8);
  EXPECT_EQ(bench.call(&Terminal::string, 0), "Füllen");
  EXPECT_EQ(bench.call(&Terminal::screen), 2);
  EXPECT_EQ(bench.call(&Terminal::buzzer), Buzzer::short_beeps);
  EXPECT_EQ(ask(R"({"get":["target","level","temperature","jog","jog"]})"),
            R"({"ok":true,"values":{"target":800,"level":null,"temperature":23.7,"jog":false}})");
  EXPECT_EQ(tool->finish().status, 0);
}

TEST_F(Serve, TellsWhatTheOperatorDoesAndReleasesAtTheEnd) {
  start();
  bench.call(&Terminal::enter_numeral, 10, Numeral{800});
  EXPECT_EQ(next_line(), R"({"event":"tag","name":"target","value":800})");
  bench.call(&Terminal::enter_numeral, 10, Numeral{5000});
  EXPECT_EQ(next_line(), R"({"event":"rejected","name":"target","value":5000})");
  bench.call(&Terminal::change_screen, 3);
  EXPECT_EQ(next_line(), R"({"event":"screen","screen":3})");
  bench.call(&Terminal::touch, 102, 2);
  EXPECT_EQ(next_line(), R"({"event":"tag","name":"jog","value":true})");
  EXPECT_THAT(bare(tool->finish()).out, HasSubstr(R"({"event":"tag","name":"jog","value":false})"));
}

TEST_F(Serve, GetsAllTagsInTheOrderOfTheirFile) {
  start();
  EXPECT_EQ(ask(R"({"set":{"level":5,"state":"Ready"}})"), accepted);
  EXPECT_EQ(ask(R"({"get":"all"})"),
            R"({"ok":true,"values":{"temperature":null,"level":5,"target":0,"state":"Ready",)"
            R"("pump":null,"flow":0,"start":false,"jog":false}})");
}

TEST_F(Serve, TellsTheHealthOfTheLink) {
  start_without_port();
  EXPECT_THAT(ask(R"({"stats":true})"),
              AllOf(StartsWith(R"({"ok":true,"stats":{"link":"down","link_error":")"),
                    HasSubstr(R"("answer_time_ms":null,"hold_time_ms":500,"frames_sent":0,)"),
                    EndsWith(R"("unknown_commands":0}})")));
  EXPECT_EQ(tool->finish().status, 0);

  bench.server().come_back();
  start("700");
  EXPECT_THAT(ask(R"({"stats":true})"),
              AllOf(HasSubstr(R"({"link":"up","link_error":null,)"),
                    HasSubstr(R"("hold_time_ms":700,)"), Not(HasSubstr(R"("frames_sent":0,)"))));
}

TEST_F(Serve, TakesAStopForAButtonAndSetsNoMarkerOrHeartbeat) {
  use_tags(tags_of_other_roles);
  start();
  EXPECT_THAT(ask(R"({"set":{"halt":true}})"), refusal("halt is a button"));
  EXPECT_THAT(ask(R"({"set":{"check":1}})"), refusal("check is a marker"));
  EXPECT_THAT(ask(R"({"set":{"alive":true}})"), refusal("alive is a heartbeat"));
  bench.call(&Terminal::touch, 102, 1);
  EXPECT_EQ(next_line(), R"({"event":"tag","name":"halt","value":true})");
}

TEST_F(Serve, SaysHowItLearnedOfAChangeAndWhyItLetGo) {
  start();
  bench.call(&Terminal::set_numeral, 10, Numeral{800});
  EXPECT_EQ(without_time(next_news(*tool)),
            R"({"event":"tag","name":"target","value":800,"origin":"read"})");
  bench.call(&Terminal::touch, 102, 2);
  EXPECT_EQ(without_time(next_news(*tool)),
            R"({"event":"tag","name":"jog","value":true,"origin":"notified"})");
  EXPECT_THAT(tool->finish().out, HasSubstr(R"("name":"jog","value":false,"reason":")"));
}

TEST_F(Serve, TellsOfAPressThatDoesNotCount) {
  // With the usual timeout, a terminal that is silent in its menu soon counts as down.
  tool.emplace(Arguments{"serve", "--port", bench.server().port(), "--tags", tag_file});
  ASSERT_EQ(next_line(), R"({"event":"link","up":true})");
  bench.call(&Terminal::leave_run);
  ASSERT_THAT(next_line(), StartsWith(R"({"event":"link","up":false)"));
  bench.call([](Terminal& terminal) {
    terminal.enter_run();
    terminal.touch(102, 0);
  });
  EXPECT_THAT(next_line(), StartsWith(R"({"event":"late","name":"start","cause":")"));
}

TEST_F(Serve, NamesTheInputsThatItPutsBack) {
  use_tags(tags_of_other_roles);
  bench.call(&Terminal::set_numeral, 10, Numeral{800});
  start();
  ASSERT_EQ(ask(R"({"sync":true,"timeout":50000})"), accepted);
  EXPECT_EQ(ask(R"({"get":["check"]})"),
            R"({"ok":true,"values":{"check":)" + std::to_string(numeral(499)) + "}}");
  bench.call([](Terminal& terminal) {
    terminal.set_numeral(10, Numeral{0});
    terminal.set_numeral(499, Numeral{0});
  });
  EXPECT_THAT(next_line(), StartsWith(R"({"event":"restored","inputs":["target"],"cause":")"));
  EXPECT_TRUE(eventually([this] { return numeral(10) == 800; }));
}

TEST_F(Serve, GivesAnIdBackAsItCame) {
  start();
  for (const std::string id : {"7", "null", R"("a\n")", "123456789012345678901234567890", "1.50",
                               R"({"a":[1,true,{}],"b":[]})"}) {
    EXPECT_EQ(ask(R"({"id":)" + id + R"(,"get":[]})"),
              R"({"ok":true,"values":{},"id":)" + id + '}');
    EXPECT_THAT(ask(R"({"get":["x"],"id":)" + id + '}'),
                AllOf(refusal("no tag 'x'"), EndsWith(R"(,"id":)" + id + '}')));
  }
}

TEST_F(Serve, RefusesWhatIsWrongAndChangesNothing) {
  using namespace std::string_literals;
  start();
  const std::vector<std::pair<std::string, std::string>> cases{
      {"hello", "not JSON at byte 1"},
      {R"({"get":[)", "ends too soon"},
      {R"({"get":[]} {})", "not JSON"},
      {"{\"get\":[]}\0x"s, "not JSON at byte 11"},
      {"{\"set\":{\"state\":\"\xFC\"}}", "not UTF-8 at byte 18"},
      {R"({"set":{"state":"\ud800"}})", "not JSON"},
      {std::string(500'000, '['), "nested more than 16 deep"},
      {"[]", "a JSON object"},
      {"{}", "not none"},
      {R"({"set":{"level":1},"screen":2})", "not several"},
      {R"({"set":{"level":1},"colour":2})", "unknown key 'colour'"},
      {R"({"set":{"level":1},"set":{}})", "'set' is given twice"},
      {R"({"set":{"level":1,"level":2}})", "'level' is given twice"},
      {R"({"set":{"level":1,"target":1001}})", "out of range"},
      {R"({"set":{"level":1,"jog":true}})", "button"},
      {R"({"set":{"level":1,"state":"123456789"}})", "too long"},
      {R"({"set":{"level":"1"}})", "takes a number"},
      {R"({"set":{"level":null}})", "'level' takes"},
      {R"({"set":{"level":1e999}})", "too large"},
      {R"({"set":[]})", "an object"},
      {R"({"get":"level"})", "an array"},
      {R"({"get":"ALL"})", R"(or \"all\")"},
      {R"({"get":["all"]})", "no tag 'all'"},
      {R"({"stats":false})", "takes true"},
      {R"({"stats":1})", "takes true"},
      {R"({"get":[1]})", "an array of names"},
      {R"({"screen":2.5})", "a whole number"},
      {R"({"screen":1e30})", "a whole number"},
      {R"({"buzzer":"loud"})", "'loud'"},
      {R"({"sync":false})", "takes true"},
      {R"({"sync":true,"timeout":-1})", "a whole number"},
      {R"({"get":[],"timeout":1})", "'sync' only"}};
  for (const auto& [request, cause] : cases) {
    EXPECT_THAT(ask(request), refusal(cause));
  }
  EXPECT_EQ(ask(R"({"get":["level"]})"), R"({"ok":true,"values":{"level":null}})");
}

TEST_F(Serve, TakesLinesAsEditorsWriteThemAndSendsTheLast) {
  start();
  tool->type("\xEF\xBB\xBF{\"set\":{\"level\":1}}\r\n\r\n \t\n\n{\"set\":{\"level\":2}}");
  EXPECT_EQ(bare(tool->finish()),
            prints("{\"event\":\"link\",\"up\":true}\n{\"ok\":true}\n{\"ok\":true}\n"));
  EXPECT_EQ(numeral(2), 2U);
}

TEST_F(Serve, RefusesALongLineBeforeItsEndAndCarriesOnBehindIt) {
  start();
  std::string longest = R"({"set":{"level":1}})";
  longest.resize(1'048'576, ' ');
  EXPECT_EQ(ask(longest), accepted);
  tool->type(longest + ' ');
  EXPECT_THAT(next_line(), refusal("limit of 1048576 bytes"));
  tool->type("{\"set\":{\"level\":2}}\n");
  EXPECT_EQ(ask(R"({"get":["level"]})"), R"({"ok":true,"values":{"level":1}})");
}

TEST_F(Serve, StartsWithoutThePortAndKeepsAnswersInOrderBehindASync) {
  bench.call(&Terminal::set_numeral, 10, Numeral{800});
  start_without_port();
  EXPECT_EQ(ask(R"({"set":{"level":5}})"), accepted);
  EXPECT_THAT(ask(R"({"sync":true,"timeout":1})"), refusal(""));
  tool->type("{\"sync\":true,\"timeout\":50000,\"id\":1}\n{\"get\":[\"target\"]}\n");
  bench.server().come_back();
  const std::string out = tool->finish().out;
  const std::size_t synced = out.find(R"({"ok":true,"id":1})");
  ASSERT_NE(synced, std::string::npos) << out;
  EXPECT_THAT(out.substr(synced), HasSubstr(R"("values":{"target":800})"));
  EXPECT_EQ(numeral(2), 5U);
}

TEST_F(Serve, APendingSyncHoldsUpNeitherEventsNorCtrlC) {
  start();
  bench.call(&Terminal::touch, 102, 2);
  ASSERT_THAT(next_line(), HasSubstr("jog"));
  bench.call(&Terminal::leave_run);
  EXPECT_EQ(ask("{\"set\":{\"level\":5}}\n{\"sync\":true,\"timeout\":86400000}"), accepted);
  bench.server().hang_up();
  EXPECT_THAT((std::vector{next_line(), next_line()}),
              testing::UnorderedElementsAre(R"({"event":"tag","name":"jog","value":false})",
                                            HasSubstr(R"("up":false)")));
  tool->interrupt();
  const ToolResult result = tool->finish();
  EXPECT_EQ(result.status, 130);
  EXPECT_THAT(result.err, HasSubstr("not all that was set is confirmed"));
}

TEST_F(Serve, EndsBadlyOnlyIfSomethingWasNotConfirmed) {
  start_without_port();
  EXPECT_EQ(tool->finish().status, 0);
  const ToolResult result = run("serve", R"({"set":{"level":5}})");
  EXPECT_EQ(result.status, 3);
  EXPECT_THAT(result.err, HasSubstr("not all that was set is confirmed"));
}

TEST_F(Serve, ReportsATagThatTheTerminalRefuses) {
  use_tags("name,area,address\nbeyond,numeral,600\n");
  start();
  tool->type("{\"set\":{\"beyond\":1}}\n");
  const ToolResult result = tool->finish();
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr(R"({"event":"fault","name":"beyond","cause":")"));
}

TEST_F(Serve, PassesItsOptionsOn) {
  EXPECT_EQ(run("serve --cut --transliterate", R"({"set":{"state":"Łódź-Kaliska"}})").status, 0);
  EXPECT_EQ(bench.call(&Terminal::string, 0), "Lódz-Kal");
  EXPECT_THAT(run("serve --hold-time 1"), fails(2, "hold"));
  EXPECT_THAT(run("serve --hold-time auto", R"({"stats":true})").out, HasSubstr("hold_time_ms"));
  EXPECT_THAT(run("serve --hold-time long"), fails(2, "milliseconds or auto, not 'long'"));
  EXPECT_THAT(run("serve --keep-clock --model nt21"), fails(2, "NT21"));
  const ToolResult simulated = run_ptlink({"--port", "sim", "--tags", tag_file, "serve", "--trace"},
                                          R"({"set":{"level":5}})");
  EXPECT_EQ(simulated.status, 0);
  EXPECT_THAT(simulated.err, HasSubstr("> \\eWN900020000005"));
}

std::string line_of(HmiChange change) {
  using namespace std::chrono_literals;
  change.time = std::chrono::sys_days{2027y / 1 / 31} + 8h + 15min + 50ms + 999us;
  return cli::to_json(change).text();
}

TEST(ServeEvents, HaveTheKeysOfTheirKindAndTheTimeInUtc) {
  using Kind = HmiChange::Kind;
  using Origin = HmiChange::Origin;
  const std::vector<std::pair<HmiChange, std::string>> cases{
      {{.name = "target", .value = 5, .origin = Origin::notified},
       R"({"event":"tag","name":"target","value":5,"origin":"notified")"},
      {{.kind = Kind::screen, .value = 3, .origin = Origin::read},
       R"({"event":"screen","screen":3,"origin":"read")"},
      {{.name = "jog", .value = false, .reason = "why"},
       R"({"event":"tag","name":"jog","value":false,"reason":"why")"},
      {{.kind = Kind::late, .name = "start", .cause = "why"},
       R"({"event":"late","name":"start","cause":"why")"},
      {{.kind = Kind::restored, .cause = "why", .inputs = {"a", "b"}},
       R"({"event":"restored","inputs":["a","b"],"cause":"why")"},
      {{.kind = Kind::restored, .cause = "why"},
       R"({"event":"restored","inputs":[],"cause":"why")"},
      {{.kind = Kind::recovered, .name = "target"}, R"({"event":"recovered","name":"target")"},
      {{.kind = Kind::warning, .cause = "why"}, R"({"event":"warning","cause":"why")"},
      {{.kind = Kind::lost}, R"({"event":"lost")"}};
  for (const auto& [change, start] : cases) {
    EXPECT_EQ(line_of(change), start + R"(,"time":"2027-01-31T08:15:00.050Z"})");
  }
}

}  // namespace
}  // namespace ptlink::test
