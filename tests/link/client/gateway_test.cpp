// The client behind the simulator's gateway.

#include <future>

#include <gmock/gmock.h>

#include "link/client/simulated.hpp"
#include "support/errors.hpp"

namespace ptlink {
namespace {

using namespace std::chrono_literals;
using test::patience;
using test::patient;
using testing::HasSubstr;

sim::ServerOptions gateway(sim::GatewayOptions options) {
  return {.transport = sim::Transport::tcp, .gateway = std::move(options)};
}

TEST(Gateway, ThatDropsItsQueueGetsTimeToSendAStartedFrame) {
  sim::Terminal terminal;
  sim::ServerOptions options = gateway({.drops_output = true});
  options.line.paced = true;
  std::promise<void> write_queued;
  options.line.observer = [&write_queued](const sim::Passage& passage) {
    if (passage.sent.starts_with("\x1BWM1")) {
      write_queued.set_value();
    }
  };
  sim::Server server{terminal, options};
  BlockingClient client{server.port(), patient()};
  auto writing = std::async(std::launch::async, [&client] {
    std::error_code error;
    client.exec(WriteWords{.values = std::vector<std::uint16_t>(50, 0xABCD)}, error);
  });
  write_queued.get_future().wait();
  client.close();
  EXPECT_EQ(server.act([&] { return terminal.word(49); }), 0xABCD);
}

TEST(Gateway, ThatKeptAPressHandsItOverAsLostOnRequest) {
  sim::Terminal terminal;
  sim::Server server{terminal, gateway({.greeting = "Hello\r\n", .keeps_input = true})};
  server.act([&] { terminal.touch(1, 0); });
  Options options = patient();
  options.skip_old_input = true;
  BlockingClient client{server.port(), options};
  client.exec(Ping{});
  server.act([&] { terminal.release(1, 0); });
  EXPECT_EQ(client.next_event(patience), Event{EventsLost{}});
  EXPECT_EQ(client.next_event(patience), (Event{TouchEvent{.word = 1, .changed = 1}}));
}

TEST(Gateway, WhoseSessionWedgesIsConnectedToAgain) {
  sim::Terminal terminal;
  sim::Server server{terminal, gateway({})};
  BlockingClient client{server.port(), {.link = {.timeout = 300ms}}};
  client.exec(Ping{});
  server.wedge();
  EXPECT_EQ(test::error_from([&] { client.exec(Ping{}); }).code(), Errc::no_answer);
  EXPECT_EQ(client.exec(ReadComment{}), "ptlink simulator");
  EXPECT_EQ(client.counters().reconnects, 1U);
}

TEST(Gateway, ThatIsInUseIsQuoted) {
  sim::Terminal terminal;
  sim::Server server{terminal, gateway({.newcomer = sim::Newcomer::is_refused})};
  BlockingClient first{server.port(), patient()};
  first.exec(Ping{});
  BlockingClient second{server.port(), patient()};
  EXPECT_THAT(test::error_from([&] { second.exec(Ping{}); }).what(),
              HasSubstr("the gateway said \"Port already in use\""));
}

TEST(Gateway, WithTwoClientsNeverConfirmsARefusedWrite) {
  sim::Terminal terminal{{.numeral_count = 100}};
  sim::Server server{terminal, gateway({.newcomer = sim::Newcomer::shares})};
  BlockingClient ours{server.port(), patient()};
  BlockingClient other{server.port(), patient()};
  ours.exec(WriteNumerals{.first = 1, .values = {Numeral{1}}});
  other.exec(ReadComment{});
  ours.exec(Ping{});
  ASSERT_GT(ours.counters().foreign_replies, 0U);

  auto rival = std::async(std::launch::async, [&other] {
    for (int round = 0; round < 200; ++round) {
      std::error_code ignored;
      other.exec(WriteNumerals{.first = 2, .values = {Numeral{2}}}, ignored);
    }
  });
  for (int round = 0; round < 60; ++round) {
    const WriteNumerals beyond{.first = 500, .values = {Numeral{1}}};
    EXPECT_THAT(test::error_from([&] { ours.exec(beyond); }).what(), HasSubstr("another host"));
  }
}

}  // namespace
}  // namespace ptlink
