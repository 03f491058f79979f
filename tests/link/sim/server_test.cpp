#include <chrono>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ptlink/sim.hpp>

#include "link/sim/frames.hpp"
#include "link/sim/host.hpp"

namespace ptlink::sim::test {
namespace {

using namespace std::chrono_literals;

class ServerOn : public testing::TestWithParam<Transport> {
 protected:
  Terminal terminal;
  Server server{terminal, {.transport = GetParam()}};
};

INSTANTIATE_TEST_SUITE_P(Each, ServerOn, testing::Values(Transport::automatic, Transport::tcp));

TEST_P(ServerOn, ServesOneClientAfterAnother) {
  for (int count = 0; count < 20; ++count) {
    EXPECT_TRUE(Host{server.port()}.is_answered());
  }
}

TEST_P(ServerOn, ActsOnTheDeviceAndSendsItsNotificationAtOnce) {
  Host host{server.port()};
  EXPECT_TRUE(server.act([&] { return terminal.enter_string(210, "OMRON"); }));
  EXPECT_EQ(host.next_frame(), "\x1BSS0210OMRON0F\r");

  host.send("\x1BWM800017\r");
  EXPECT_EQ(host.next_frame(), "\x1BWM001F\r");
  EXPECT_EQ(server.act([&] { return terminal.word(1); }), 7);
}

TEST_P(ServerOn, SurvivesAnActionThatThrows) {
  EXPECT_THROW(server.act([&] { terminal.touch(-1, 0); }), Error);
  EXPECT_TRUE(Host{server.port()}.is_answered());
}

TEST_P(ServerOn, HoldsWhatTheClientHasNotYetRead) {
  Host host{server.port()};
  constexpr std::uint32_t count = 10000;
  server.act([&] {
    for (std::uint32_t value = 0; value < count; ++value) {
      terminal.enter_numeral(1, {value});
    }
  });
  for (std::uint32_t value = 0; value < count; ++value) {
    ASSERT_EQ(host.next_frame(), summed(fmt::format("SN0001{:08X}", value)));
  }
}

TEST_P(ServerOn, HangsUpAndComesBackAtTheSamePort) {
  {
    Host host{server.port()};
    ASSERT_TRUE(host.is_answered());
    server.hang_up();
    EXPECT_EQ(host.next_frame(), std::nullopt);
  }
  server.come_back();
  EXPECT_TRUE(Host{server.port()}.is_answered());
}

TEST_P(ServerOn, AnInjectedHangUpDropsTheClient) {
  Host host{server.port()};
  server.inject(Fault::hang_up);
  EXPECT_FALSE(host.is_answered());
}

TEST(Server, APacedReplyTakesAtLeastItsWireTime) {
  Terminal terminal;
  Server server{terminal, {.line = {.serial = {.baud = 1200}, .paced = true}}};
  Host host{server.port()};
  const Time start = std::chrono::steady_clock::now();
  EXPECT_TRUE(host.is_answered());
  EXPECT_GE(std::chrono::steady_clock::now() - start, 108ms);
}

TEST(Server, TracesFramesAndFaults) {
  Frames seen;
  {
    Terminal terminal;
    Server server{terminal, {.trace = [&](const TraceRecord& record) {
                    seen.emplace_back(record.bytes);
                  }}};
    server.inject(Fault::delay_frame);
    ASSERT_TRUE(Host{server.port()}.is_answered());
  }
  EXPECT_EQ(seen, (Frames{"\x1BPT0\r", "delay_frame strikes the next frame to the host",
                          "\x1BPT001F\r"}));
}

TEST(Server, ListensOnLoopbackAndNamesWhatKeepsItFromListening) {
  Terminal terminal;
  const Server first{terminal, {.transport = Transport::tcp}};
  ASSERT_THAT(first.port(), testing::StartsWith("tcp://127.0.0.1:"));
  const int taken = std::stoi(first.port().substr(first.port().rfind(':') + 1));

  const auto error_with = [](const std::string& address, int port) {
    Terminal other;
    return error_from([&] {
             const Server second{
                 other, {.transport = Transport::tcp, .address = address, .tcp_port = port}};
           })
        .code();
  };
  EXPECT_EQ(error_with("127.0.0.1", taken), std::errc::address_in_use);
  EXPECT_EQ(error_with("127.0.0.1", 65536), Errc::invalid_argument);
  EXPECT_EQ(error_with("not an address", 0), Errc::invalid_argument);
}

}  // namespace
}  // namespace ptlink::sim::test
