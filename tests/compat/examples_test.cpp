// Runs the example programs against the simulator: today's, and those of the releases.

#include <csignal>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <ptlink/k7/sim.hpp>
#include <ptlink/sim.hpp>

#include "support/eventually.hpp"
#include "support/program.hpp"

namespace ptlink {
namespace {

// The parameter is the directory of the programs.
class Example : public testing::TestWithParam<std::string> {
 protected:
  // `arguments` names the port as {0}.
  static test::Program run(std::string_view name, const sim::Server& server,
                           std::string_view arguments = "'{0}'") {
    return test::Program{fmt::format("'{}/{}' {}", GetParam(), name,
                                     fmt::format(fmt::runtime(arguments), server.port()))};
  }
};

INSTANTIATE_TEST_SUITE_P(Current, Example, testing::Values(PTLINK_EXAMPLES));
INSTANTIATE_TEST_SUITE_P(Released, Example, testing::Values(PTLINK_RELEASED_EXAMPLES));

void tap(sim::Server& server, sim::Terminal& terminal, int word, int bit) {
  server.act([&] {
    terminal.touch(word, bit);
    terminal.release(word, bit);
  });
}

TEST_P(Example, ReadWrite) {
  sim::Terminal terminal;
  sim::Server server{terminal};
  test::Program program = run("read_write", server);
  EXPECT_EQ(program.read_line(), "word 10 holds 291");
  EXPECT_EQ(program.wait(), 0);
  EXPECT_EQ(server.act([&] { return terminal.string(3); }), "Füllstand");
}

TEST_P(Example, Counter) {
  sim::Terminal terminal;
  sim::Server server{terminal};
  test::Program program = run("counter", server);
  ASSERT_EQ(program.read_line(), "counter: 0");
  for (const auto& [bit, shown] : {std::pair{0, 1}, {1, 0}, {1, -1}}) {
    tap(server, terminal, 100, bit);
    EXPECT_EQ(program.read_line(), fmt::format("counter: {}", shown));
  }
  tap(server, terminal, 100, 2);
  EXPECT_EQ(program.wait(), 0);
  EXPECT_EQ(server.act([&] { return terminal.numeral(0).value(); }), -1);
}

TEST_P(Example, CodecOnly) {
  sim::Terminal terminal;
  terminal.set_word(10, 291);
  const sim::Server server{terminal};
  test::Program program = run("codec_only", server, "2>&1 <'{0}' >'{0}'");
  EXPECT_EQ(program.read_line(), "word 10 holds 291");
  EXPECT_EQ(program.wait(), 0);
}

TEST_P(Example, MachinePanelFillsTheBatchThatTheOperatorEntered) {
  sim::Terminal terminal{{.areas = {.control = 100, .notify = 110}}};
  sim::Server server{terminal};
  test::Program program = run("machine_panel", server);
  ASSERT_EQ(program.read_line(), "Waiting for the start button");
  server.act([&] {
    EXPECT_EQ(terminal.numeral(1).value(), 20);
    terminal.enter_numeral(1, Numeral::from(3));
  });
  tap(server, terminal, 10, 0);

  EXPECT_EQ(program.read_line(), "Filled 3 bottles");
  EXPECT_EQ(program.wait(), 0);
  server.act([&] {
    EXPECT_EQ(terminal.screen(), 2);
    EXPECT_EQ(terminal.numeral(0).value(), 3);
    EXPECT_EQ(terminal.numeral(1).value(), 3);
    EXPECT_EQ(terminal.string(0), "Stopped");
    EXPECT_FALSE(terminal.bit(0));
    EXPECT_EQ(terminal.buzzer(), Buzzer::short_beeps);
  });
}

TEST_P(Example, K7Poll) {
  sim::Plc plc{{.stations = {1}}};
  sim::Server server{plc};
  test::Program program = run("k7_poll", server);
  EXPECT_EQ(program.read_line(), "recipe: 3 1 4");
  EXPECT_EQ(program.read_line(), "start: 0");
  EXPECT_EQ(program.read_line(), "start: 1");
  EXPECT_EQ(program.wait(), 0);
  EXPECT_EQ(server.act([&] { return plc.get(1, k7::parse_address("%DW102")); }), 4);
}

TEST(ReleasedTank, FillsToTheTargetThatTheOperatorEntered) {
  sim::Terminal terminal{{.areas = {.control = 100, .notify = 110}}};
  sim::Server server{terminal};
  test::Program program{
      fmt::format("echo $$; exec '{}' '{}' '{}'", PTLINK_TANK, server.port(), PTLINK_TANK_TAGS)};
  const int process = std::stoi(program.read_line());
  EXPECT_EQ(program.read_line(), "link up");
  server.act([&] { terminal.enter_numeral(10, Numeral::from(6)); });
  tap(server, terminal, 10, 0);

  const auto is_full = [&] {
    return terminal.numeral(0).value() == 60 && terminal.string(0) == "Stopped";
  };
  EXPECT_TRUE(test::eventually([&] { return server.act(is_full); }));
  ::kill(process, SIGTERM);
  while (!program.read_line().empty()) {
  }
  EXPECT_EQ(program.wait(), 0);
}

}  // namespace
}  // namespace ptlink
