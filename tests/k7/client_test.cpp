// Both clients against simulated PLCs, over a real port.

#include <future>
#include <numeric>

#include <asio/io_context.hpp>
#include <asio/use_future.hpp>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ptlink/k7.hpp>
#include <ptlink/k7/sim.hpp>
#include <ptlink/sim/server.hpp>

#include "support/errors.hpp"

namespace ptlink::k7 {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;

/// No timeout can fire, however busy the machine is.
Options patient() {
  return {.link = {.timeout = 1min}};
}

TEST(K7Client, MovesAnyCountInEveryDialect) {
  std::vector<std::uint16_t> words(5000);
  std::iota(words.begin(), words.end(), std::uint16_t{60000});
  for (const bool variant : {false, true}) {
    sim::Plc plc{{.block_count = variant}};
    sim::Server server{plc,
                       {.transport = variant ? sim::Transport::automatic : sim::Transport::tcp}};
    Options options = patient();
    options.checksum = variant;
    BlockingClient client{server.port(), options};

    const Address first = parse_address("%DW0");
    EXPECT_EQ(client.exec(Write{.first = first, .values = words}).confirmed, 5000);
    EXPECT_EQ(server.act([&] { return plc.get(0, parse_address("%DW4999")); }), 64999);
    EXPECT_EQ(client.exec(Read{.first = first, .count = 5000}), words);
  }
}

class K7Link : public testing::Test {
 protected:
  sim::Plc plc{{.stations = {0, 10}}};
  sim::Server server{plc};
};

TEST_F(K7Link, MixesWidthsInLists) {
  BlockingClient client{server.port(), patient()};
  const Address word = parse_address("%MW1");
  const Address bit = parse_address("%MX001F");
  client.exec(WriteList{.station = 10, .items = {{word, 0x0102}, {bit, 1}}});
  EXPECT_THAT(client.exec(ReadList{.station = 10, .addresses = {bit, parse_address("%MB2"), word}}),
              ElementsAre(1, 0x02, 0x8102));
  EXPECT_THAT(client.exec(Read{.station = 0, .first = word}), ElementsAre(0));
}

TEST_F(K7Link, ReportsRefusalsAndBadInput) {
  BlockingClient client{server.port(), patient()};
  std::error_code error;
  client.exec(Write{.first = parse_address("%MX0"), .values = {2}}, error);
  EXPECT_EQ(error, ErrorKind::bad_input);
  EXPECT_EQ(client.counters().bytes_sent, 0);

  const Error refusal =
      test::error_from([&] { client.exec(Read{.first = parse_address("%MW192")}); });
  EXPECT_EQ(refusal.code(), ErrorKind::refused);
  EXPECT_THAT(refusal.what(), HasSubstr("reading %MW192 of station 0: the PLC answered NAK 7132"));
}

TEST_F(K7Link, KeepsAMonitorThroughAPowerCycleAndAHangUp) {
  BlockingClient client{server.port(), patient()};
  const Monitor monitor{.read = Read{.station = 10, .count = 2}};
  EXPECT_THAT(client.exec(monitor), ElementsAre(0, 0));
  server.act([&] { plc.set(10, {.index = 1}, 7); });
  server.power_cycle();
  EXPECT_THAT(client.exec(monitor), ElementsAre(0, 7));

  server.hang_up();
  EXPECT_EQ(client.next_event(1min), Event{LinkEvent{.up = false}});
  server.come_back();
  EXPECT_EQ(client.next_event(1min), Event{LinkEvent{.up = true}});
  EXPECT_THAT(client.exec(monitor), ElementsAre(0, 7));
}

TEST_F(K7Link, RunsAsynchronously) {
  asio::io_context context;
  Client client{context.get_executor(), server.port(), patient()};
  auto written = client.async_exec(Write{.values = {3}}, asio::use_future);
  auto status = client.async_exec(ReadStatus{.station = 10}, asio::use_future);
  auto read = client.async_exec(Read{}, asio::use_future);
  while (read.wait_for(0s) != std::future_status::ready ||
         status.wait_for(0s) != std::future_status::ready) {
    context.run_one();
  }
  EXPECT_EQ(written.get().confirmed, 1);
  EXPECT_EQ(status.get().mode, Mode::run);
  EXPECT_THAT(read.get(), ElementsAre(3));
}

}  // namespace
}  // namespace ptlink::k7
