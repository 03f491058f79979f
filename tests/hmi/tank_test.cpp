// Runs the tank example against the simulator.

#include <csignal>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <ptlink/sim.hpp>

#include "support/eventually.hpp"
#include "support/program.hpp"

namespace ptlink {
namespace {

class Tank : public testing::Test {
 protected:
  void TearDown() override {
    ::kill(id, SIGTERM);
    EXPECT_EQ(program.wait(), 0);
  }

  [[nodiscard]] bool comes_to(const std::function<bool()>& condition) {
    return test::eventually([&] { return server.act(condition); });
  }

  sim::Terminal terminal{{.areas = {.control = 100, .notify = 110}}};
  sim::Server server{terminal};
  test::Program program{
      fmt::format("echo $$; exec '{}' '{}' '{}'", PTLINK_TANK, server.port(), PTLINK_TANK_TAGS)};
  pid_t id = std::stoi(program.read_line());
};

TEST_F(Tank, FillsToTheTargetRaisesItsAlarmAndHealsAfterAWipe) {
  ASSERT_EQ(program.read_line(), "link up");
  server.act([&] {
    EXPECT_EQ(terminal.numeral(10).value(), 800);
    terminal.enter_numeral(10, Numeral::from(20));
    terminal.touch(10, 0);
    terminal.release(10, 0);
  });
  ASSERT_TRUE(
      comes_to([&] { return terminal.numeral(0).value() == 200 && terminal.word(20) == 0x60; }));

  server.act([&] { terminal.enter_numeral(11, Numeral::from(10)); });
  const auto shows_alarm = [&] {
    return terminal.screen() == 9 && terminal.buzzer() == Buzzer::short_beeps &&
           terminal.string(1) == "The level is too high" && terminal.numeral(10).value() == 20;
  };
  ASSERT_TRUE(comes_to(shows_alarm));

  server.act([&] { terminal.set_battery_low(true); });
  server.power_cycle();
  EXPECT_TRUE(comes_to(shows_alarm));
}

}  // namespace
}  // namespace ptlink
