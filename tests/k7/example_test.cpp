#include <string>

#include <gtest/gtest.h>

#include <ptlink/k7/sim.hpp>
#include <ptlink/sim/server.hpp>

#include "support/program.hpp"

namespace ptlink::k7 {
namespace {

TEST(K7Example, RunsAgainstTheSimulator) {
  sim::Plc plc{{.stations = {1}}};
  sim::Server server{plc};
  test::Program program{"'" PTLINK_K7_EXAMPLE "' '" + server.port() + "'"};
  EXPECT_EQ(program.read_line(), "recipe: 3 1 4");
  EXPECT_EQ(program.read_line(), "start: 0");
  EXPECT_EQ(program.read_line(), "start: 1");
  EXPECT_EQ(program.wait(), 0);
  EXPECT_EQ(server.act([&] { return plc.get(1, parse_address("%DW102")); }), 4);
}

}  // namespace
}  // namespace ptlink::k7
