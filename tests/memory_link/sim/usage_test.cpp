// The simulator as users meet it. docs/simulator.md quotes this file.

#include <gtest/gtest.h>

#include <ptlink/ptlink.hpp>
#include <ptlink/sim.hpp>

namespace {

TEST(SimulatorUsage, ServesAClientThroughAFault) {
  ptlink::sim::Terminal terminal;
  ptlink::sim::Server server{terminal};
  ptlink::BlockingClient pt{server.port()};

  pt.exec(ptlink::WriteString{.entry = 3, .text = "Ready"});
  EXPECT_EQ(server.act([&] { return terminal.string(3); }), "Ready");

  server.act([&] { terminal.touch(102, 0); });
  const ptlink::Event pressed = ptlink::TouchEvent{.word = 102, .value = 1, .changed = 1};
  EXPECT_EQ(pt.next_event(std::chrono::minutes{1}), pressed);

  server.inject(ptlink::sim::Fault::corrupt_byte, ptlink::sim::Direction::to_host);
  EXPECT_EQ(pt.exec(ptlink::ReadWords{.first = 102}).front(), 1);
  EXPECT_GT(pt.counters().damaged_frames, 0U);
}

}  // namespace
