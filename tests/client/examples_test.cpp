// Runs the example programs against the simulator.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <ptlink/sim.hpp>

#include "support/program.hpp"

namespace ptlink {
namespace {

class Example : public testing::Test {
 protected:
  // `arguments` names the port as {0}.
  test::Program run(std::string_view name, std::string_view arguments = "'{0}'") {
    return test::Program{fmt::format("'{}/{}' {}", PTLINK_EXAMPLES_DIR, name,
                                     fmt::format(fmt::runtime(arguments), server.port()))};
  }

  void press(int bit) {
    server.act([&] {
      terminal.touch(100, bit);
      terminal.release(100, bit);
    });
  }

  sim::Terminal terminal;
  sim::Server server{terminal};
};

TEST_F(Example, ReadWrite) {
  test::Program program = run("read_write");
  EXPECT_EQ(program.read_line(), "word 10 holds 291");
  EXPECT_EQ(program.wait(), 0);
  EXPECT_EQ(server.act([&] { return terminal.string(3); }), "Füllstand");
}

TEST_F(Example, Counter) {
  test::Program program = run("counter");
  ASSERT_EQ(program.read_line(), "counter: 0");
  for (const auto& [bit, shown] : {std::pair{0, 1}, {1, 0}, {1, -1}}) {
    press(bit);
    EXPECT_EQ(program.read_line(), fmt::format("counter: {}", shown));
  }
  press(2);
  EXPECT_EQ(program.wait(), 0);
  EXPECT_EQ(server.act([&] { return terminal.numeral(0).value(); }), -1);
}

TEST_F(Example, CodecOnly) {
  server.act([&] { terminal.set_word(10, 291); });
  test::Program program = run("codec_only", "2>&1 <'{0}' >'{0}'");
  EXPECT_EQ(program.read_line(), "word 10 holds 291");
  EXPECT_EQ(program.wait(), 0);
}

}  // namespace
}  // namespace ptlink
