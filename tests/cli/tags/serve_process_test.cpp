// serve as a real process, whose pipes fill up and close.

#include <fmt/format.h>

#include "cli/child.hpp"
#include "cli/tags/event_lines.hpp"
#include "cli/tags/tank_fixture.hpp"
#include "support/eventually.hpp"

namespace ptlink::test {
namespace {

using sim::Terminal;

class ServeProcess : public TankTest {
 protected:
  ServeProcess() { EXPECT_EQ(::pipe2(input_.data(), O_CLOEXEC), 0); }
  ~ServeProcess() override {
    ::close(input_[0]);
    ::close(input_[1]);
  }

  void start(const Arguments& more = {}) {
    child.emplace(on_tank("serve --hold-time 60000") + more, "LANG=C", PTLINK_TOOL_PATH, input_[0]);
    ASSERT_EQ(bare(child->line_with("event")), R"({"event":"link","up":true})");
  }

  void type(const std::string& line) {
    ASSERT_EQ(::write(input_[1], (line + '\n').c_str(), line.size() + 1), std::ssize(line) + 1);
  }

  // One answer fills the pipe, and nearly all that serve keeps for it. The next request tells when.
  void clog_output() {
    type(fmt::format(R"({{"get":[],"id":"{}"}})", std::string(1'048'000, 'x')));
    type(R"({"set":{"level":2}})");
    ASSERT_TRUE(eventually([this] { return numeral(2) == 2; }));
  }

  // Returns once serve has seen them all, as it shows by putting a bad entry back.
  void tap_start(int bursts) {
    for (int burst = 0; burst < bursts; ++burst) {
      for (int tap = 0; tap < 100; ++tap) {
        bench.call(&Terminal::touch, 102, 0);
        bench.call(&Terminal::release, 102, 0);
      }
      bench.call(&Terminal::enter_numeral, 10, Numeral{5000});
      ASSERT_TRUE(eventually([this] { return numeral(10) != 5000; }));
    }
  }

  std::optional<Child> child;

 private:
  std::array<int, 2> input_{};
};

TEST_F(ServeProcess, ASlowReaderStallsNoLinkAndStillGetsTheRelease) {
  start();
  bench.call(&Terminal::touch, 102, 2);
  ASSERT_EQ(bare(next_news(*child)), R"({"event":"tag","name":"jog","value":true})");
  clog_output();
  tap_start(6);
  bench.call(&Terminal::release, 102, 2);
  tap_start(6);
  ASSERT_EQ(bare(child->line_with(R"("lost")")), R"({"event":"lost"})");
  EXPECT_EQ(bare(child->line_with("jog")), R"({"event":"tag","name":"jog","value":false})");
}

TEST_F(ServeProcess, ASignalEndsItWhileNeitherOutputNorTraceIsRead) {
  for (const int signal : {SIGINT, SIGTERM}) {
    bench.call(&Terminal::set_numeral, 2, Numeral{0});
    start({"--trace"});
    clog_output();
    tap_start(1);
    child->signal(signal);
    EXPECT_EQ(child->wait(), 130);
  }
}

TEST_F(ServeProcess, ASignalEndsItWellOnceAllIsConfirmedAndRead) {
  start();
  bench.call(&Terminal::touch, 102, 2);
  ASSERT_NE(child->line_with("jog"), "");
  type(R"({"set":{"level":5}})");
  ASSERT_EQ(bare(next_news(*child)), R"({"ok":true})");
  child->signal(SIGTERM);
  EXPECT_EQ(bare(child->line_with("jog")), R"({"event":"tag","name":"jog","value":false})");
  EXPECT_EQ(child->wait(), 0);
  EXPECT_EQ(numeral(2), 5U);
}

TEST_F(ServeProcess, AClosedOutputEndsItAndFreesThePort) {
  start();
  child->close_output();
  EXPECT_EQ(child->wait(), 0);
  EXPECT_EQ(bench.run("ping").status, 0);
}

}  // namespace
}  // namespace ptlink::test
