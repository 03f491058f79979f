#include "link/session/timeout_guard.hpp"

#include <gtest/gtest.h>

namespace ptlink::session {
namespace {

using namespace std::chrono_literals;
using Verdict = TimeoutGuard::Verdict;

class GuardedTimeout : public testing::Test {
 protected:
  GuardedTimeout() {
    line.set_now(start);
    line.send(std::string(96, 'x'));  // 100 ms on the wire.
  }

  Verdict judge_at(Duration time, std::size_t unsent = 0) {
    line.set_now(start + time);
    return guard.judge(line, unsent);
  }

  const TimePoint start = TimePoint{} + 1h;
  HostLine line{{}, {.retries = 9}};
  TimeoutGuard guard;
};

TEST_F(GuardedTimeout, ReadsOnceMoreAndAgainWhileInputComes) {
  EXPECT_EQ(judge_at(1100ms), Verdict::look_again);
  line.accept("\x1B");
  EXPECT_EQ(judge_at(1102ms), Verdict::look_again);
  EXPECT_EQ(judge_at(1104ms), Verdict::time_out);
}

TEST_F(GuardedTimeout, IsNotPutOffForEverByNoise) {
  int looks = 0;
  while (looks < 100 && judge_at(1100ms) == Verdict::look_again) {
    line.accept("\xFE");
    ++looks;
  }
  EXPECT_EQ(looks, 16);
}

TEST_F(GuardedTimeout, LetsAHeldFrameFinishAndBeAnswered) {
  EXPECT_EQ(judge_at(1100ms, 7), Verdict::look_again);
  EXPECT_EQ(judge_at(2100ms, 7), Verdict::look_again);
  for (const Duration time : {2102ms, 2104ms, 3100ms, 3400ms}) {
    EXPECT_EQ(judge_at(time), Verdict::look_again);
  }
  EXPECT_EQ(judge_at(3402ms), Verdict::time_out);
}

TEST_F(GuardedTimeout, GivesUpOnOutputThatIsStuckForAllTheTries) {
  EXPECT_EQ(judge_at(10099ms, 7), Verdict::look_again);
  EXPECT_EQ(judge_at(10101ms, 7), Verdict::stalled);
}

}  // namespace
}  // namespace ptlink::session
