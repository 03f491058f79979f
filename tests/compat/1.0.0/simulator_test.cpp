// How to test your own code against the simulator, with GoogleTest.

#include <gtest/gtest.h>

#include <ptlink/ptlink.hpp>
#include <ptlink/sim.hpp>

namespace {

// The code under test: it answers a setpoint in numeral 5 with a line of text.
void confirm_setpoint(ptlink::BlockingClient& pt) {
  const ptlink::Event event = pt.next_event(std::chrono::seconds{30}).value();
  const int setpoint = std::get<ptlink::NumeralEvent>(event).value.value();
  pt.exec(ptlink::WriteString{.entry = 1, .text = "Setpoint " + std::to_string(setpoint)});
}

TEST(Setpoint, IsConfirmedOnTheScreen) {
  ptlink::sim::Terminal terminal;
  ptlink::sim::Server server{terminal};
  ptlink::BlockingClient pt{server.port()};
  pt.exec(ptlink::Ping{});

  server.act([&] { terminal.enter_numeral(5, ptlink::Numeral::from(240)); });
  confirm_setpoint(pt);

  EXPECT_EQ(server.act([&] { return terminal.string(1); }), "Setpoint 240");
}

}  // namespace
