// Runs the machine panel example against the simulator.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <ptlink/sim.hpp>

#include "support/program.hpp"

namespace ptlink {
namespace {

TEST(MachinePanelExample, FillsTheBatchThatTheOperatorEntered) {
  sim::Terminal terminal{{.areas = {.control = 100, .notify = 110}}};
  sim::Server server{terminal};
  test::Program program{fmt::format("'{}' '{}'", PTLINK_MACHINE_PANEL, server.port())};
  ASSERT_EQ(program.read_line(), "Waiting for the start button");
  server.act([&] {
    EXPECT_EQ(terminal.numeral(1).value(), 20);
    terminal.enter_numeral(1, Numeral::from(3));
    terminal.touch(10, 0);
    terminal.release(10, 0);
  });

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

}  // namespace
}  // namespace ptlink
