// The client against a far end that the test plays byte by byte.

#include "support/pty.hpp"

#include <atomic>
#include <future>

#include <gmock/gmock.h>

#include "link/client/simulated.hpp"
#include "support/errors.hpp"
#include "support/eventually.hpp"
#include "support/frames.hpp"

namespace ptlink {
namespace {

using namespace std::chrono_literals;

class OverAPty : public testing::Test {
 protected:
  void answer_fence() {
    const std::string fence = pty.read_until('\r');
    ASSERT_THAT(fence, testing::MatchesRegex("\x1BRM[89].*"));
    pty.write(test::summed("RM" + fence.substr(4, 4) + "010"));
  }

  template <typename Command>
  static std::future<std::error_code> start(BlockingClient& client, Command command) {
    return std::async(std::launch::async, [&client, command] {
      return test::error_from([&] { client.exec(command); }).code();
    });
  }

  test::Pty pty;
};

TEST_F(OverAPty, SpeaksTheManualsFrames) {
  Options options = test::patient();
  options.checksum = false;
  BlockingClient client{pty.path(), options};
  auto words = std::async(std::launch::async, [&] { return client.exec(ReadWords{10, 2}); });
  answer_fence();
  EXPECT_EQ(pty.read_until('\r'), "\x1BRM0001002\r");
  pty.write("\x1BST0102301300010D\r\x1BRM001002123,");
  pty.write("800067\r");
  EXPECT_THAT(words.get(), testing::ElementsAre(0x0123, 0x8000));
  EXPECT_EQ(client.next_event(0ms), (Event{TouchEvent{102, 0x3013, 1}}));
}

TEST_F(OverAPty, AnUnplugFailsThePendingCommandWithoutWaitingForItsTimeout) {
  BlockingClient client{pty.path(), test::patient()};
  auto result = start(client, Ping{});
  answer_fence();
  pty.read_until('\r');
  pty.hang_up();
  EXPECT_EQ(result.get(), Errc::link_lost);

  pty.replug();
  answer_fence();
  EXPECT_TRUE(test::wait_for(client, LinkEvent{.up = true}));
}

TEST_F(OverAPty, ACommandThatCannotLeaveIsDiscardedRatherThanSentLater) {
  BlockingClient client{pty.path(), {.link = {.timeout = 20ms, .reconnect_delay = 1h}}};
  ASSERT_EQ(tcflow(pty.slave(), TCOOFF), 0);
  EXPECT_EQ(start(client, Ping{}).get(), Errc::output_stalled);
  ASSERT_EQ(tcflow(pty.slave(), TCOON), 0);
  client.close();
  EXPECT_EQ(pty.read_available(), "");
}

TEST_F(OverAPty, AFrameThatIsHeldUpForLongerThanATryStillFinishes) {
  BlockingClient client{pty.path(), {.link = {.timeout = 20ms, .retries = 1500}}};
  ASSERT_EQ(tcflow(pty.slave(), TCOOFF), 0);
  auto words = std::async(std::launch::async, [&] { return client.exec(ReadWords{}); });
  EXPECT_TRUE(test::eventually([&] { return client.counters().frames_sent > 0; }));
  EXPECT_EQ(words.wait_for(200ms), std::future_status::timeout);
  EXPECT_EQ(client.counters().timeouts, 0U);
  ASSERT_EQ(tcflow(pty.slave(), TCOON), 0);

  // The short timeout may pass again on a loaded machine, so every request is answered.
  while (words.wait_for(0s) != std::future_status::ready) {
    if (const std::string read = pty.read_until('\r', 10ms); !read.empty()) {
      pty.write(test::summed("RM" + read.substr(4, 4) + "017"));
    }
  }
  EXPECT_THAT(words.get(), testing::ElementsAre(7));
  EXPECT_EQ(client.counters().reconnects, 0U);
}

TEST_F(OverAPty, CloseLetsAFrameThatIsHeldUpFinish) {
  std::atomic<bool> sent = false;
  std::atomic<bool> close_waits = false;
  Options options = test::patient();
  options.link.trace = [&](const TraceRecord& record) {
    sent = true;
    close_waits = close_waits || record.bytes == "closing once the frame has left";
  };
  BlockingClient client{pty.path(), options};
  ASSERT_EQ(tcflow(pty.slave(), TCOOFF), 0);
  auto result = start(client, Ping{});
  EXPECT_TRUE(test::eventually([&] { return sent.load(); }));

  auto closing = std::async(std::launch::async, [&] { client.close(); });
  EXPECT_TRUE(test::eventually([&] { return close_waits.load(); }));
  ASSERT_EQ(tcflow(pty.slave(), TCOON), 0);
  closing.get();
  EXPECT_EQ(pty.read_until('\r').size(), 11U);
  EXPECT_EQ(result.get(), Errc::closed);
}

TEST_F(OverAPty, ThePortIsFreeAsSoonAsTheClientIsClosed) {
  BlockingClient first{pty.path()};
  EXPECT_EQ(test::error_from([&] { return BlockingClient{pty.path()}; }).code(), Errc::port_in_use);
  first.close();
  EXPECT_NO_THROW(BlockingClient{pty.path()});
}

}  // namespace
}  // namespace ptlink
