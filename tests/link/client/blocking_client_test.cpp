#include <future>
#include <numeric>
#include <thread>

#include <gmock/gmock.h>

#include <ptlink/protocol.hpp>

#include "link/client/simulated.hpp"
#include "support/errors.hpp"

namespace ptlink {
namespace {

using namespace std::chrono_literals;
using test::patience;
using test::patient;

class BlockingClientOn : public testing::TestWithParam<std::tuple<sim::Transport, bool>> {
 protected:
  sim::Terminal terminal{{.response = std::get<bool>(GetParam())}};
  sim::Server server{terminal, {.transport = std::get<sim::Transport>(GetParam())}};
  BlockingClient client{server.port(), patient()};
};

INSTANTIATE_TEST_SUITE_P(TransportsAndResponse, BlockingClientOn,
                         testing::Combine(testing::Values(sim::Transport::automatic,
                                                          sim::Transport::tcp),
                                          testing::Bool()));

TEST_P(BlockingClientOn, MovesAllWordsAndBitsInOneCallEach) {
  std::vector<std::uint16_t> words(10000);
  std::iota(words.begin(), words.end(), std::uint16_t{1});
  EXPECT_EQ(client.exec(WriteWords{.values = words}).confirmed, 10000);
  EXPECT_EQ(server.act([&] { return terminal.word(9999); }), 10000);
  EXPECT_EQ(client.exec(ReadWords{.count = 10000}), words);

  std::vector<bool> bits(1000);
  for (std::size_t index = 0; index < bits.size(); index += 7) {
    bits[index] = true;
  }
  client.exec(WriteBits{.values = bits, .verify = true});
  EXPECT_EQ(client.exec(ReadBits{.count = 1000}), bits);
  EXPECT_EQ(client.counters().retries, 0U);
}

TEST_P(BlockingClientOn, MovesAllNumeralsAndStringsInOneCallEach) {
  client.exec(WriteNumerals{.values{2000, Numeral::from(-7)}});
  EXPECT_EQ(client.exec(ReadNumerals{.count = 2000}).at(1999).value(), -7);

  client.exec(WriteString{.entry = 499, .text = "Füllstand", .verify = true});
  server.act([&] { terminal.set_string(1999, "last"); });
  const std::vector<std::string> strings = client.exec(ReadStrings{.count = 2000});
  EXPECT_EQ(strings.at(499), "Füllstand");
  EXPECT_EQ(strings.at(1999), "last");

  client.exec(Clear{.area = Area::numeral, .first = 0, .last = 1999, .verify = true});
  client.exec(Clear{.area = Area::string, .all = true});
  EXPECT_EQ(client.exec(ReadStrings{.first = 499}).front(), "");
}

TEST_P(BlockingClientOn, ReconnectsAndSaysSo) {
  client.exec(Ping{});
  server.hang_up();
  EXPECT_EQ(client.next_event(patience), Event{LinkEvent{.up = false}});
  EXPECT_EQ(client.next_event(patience), Event{EventsLost{}});
  server.come_back();
  ASSERT_TRUE(test::wait_for(client, LinkEvent{.up = true}));
  EXPECT_EQ(client.exec(ReadComment{}), "ptlink simulator");
  EXPECT_GE(client.counters().reconnects, 1U);
}

class Blocking : public testing::Test {
 protected:
  sim::Terminal terminal{{.numeral_count = 512}};
  sim::Server server{terminal};
};

TEST_F(Blocking, ReportsErrorsBothWays) {
  BlockingClient client{server.port(), patient()};
  const WriteNumerals too_far{.first = 480, .values{45, Numeral{1}}};
  const Error thrown = test::error_from([&] { client.exec(too_far); });
  EXPECT_EQ(thrown.code(), TerminalError::out_of_range);
  EXPECT_THAT(thrown.what(), testing::StartsWith("write numerals 480-524: "));

  std::error_code error;
  EXPECT_EQ(client.exec(too_far, error).confirmed, 20);
  EXPECT_EQ(error, ErrorKind::refused);
  client.exec(Ping{}, error);
  EXPECT_FALSE(error);
}

TEST_F(Blocking, IsClosedAfterAFailedOpen) {
  std::error_code error;
  BlockingClient client{server.port(), {.serial = {.baud = 14400}}, error};
  EXPECT_EQ(error, Errc::invalid_argument);
  client.exec(Ping{}, error);
  EXPECT_EQ(error, Errc::closed);
  client.next_event(patience, error);
  EXPECT_EQ(error, Errc::closed);
}

TEST_F(Blocking, RunsQueries) {
  BlockingClient client{server.port(), patient()};
  const Query<ReadNumerals, int> bcd{.command = {.first = 1}, .interpret = [](const auto& values) {
                                       return values.front().value(NumeralCoding::bcd);
                                     }};
  client.exec(WriteNumerals{.first = 1, .values = {Numeral{0x42}}});
  EXPECT_EQ(client.exec(bcd), 42);
  client.exec(WriteNumerals{.first = 1, .values = {Numeral{0xAB}}});
  EXPECT_EQ(test::error_from([&] { client.exec(bcd); }).code(), Errc::invalid_value);
}

TEST_F(Blocking, KeepsReadingWhileItsUserIsElsewhere) {
  constexpr int entries = 300;
  std::promise<void> all_read;
  Options options = patient();
  options.link.max_events = 100;
  options.link.trace = [&all_read, seen = 0](const TraceRecord& record) mutable {
    if (record.bytes.starts_with("\x1BSN") && ++seen == entries) {
      all_read.set_value();
    }
  };
  BlockingClient client{server.port(), options};
  client.exec(Ping{});
  for (int number = 0; number < entries; ++number) {
    server.act([&] { terminal.enter_numeral(1, Numeral::from(number)); });
  }
  ASSERT_EQ(all_read.get_future().wait_for(patience), std::future_status::ready);

  for (int number = 0; number < 100; ++number) {
    ASSERT_EQ(client.next_event(patience), (Event{NumeralEvent{1, Numeral::from(number)}}));
  }
  EXPECT_EQ(client.next_event(0ms), Event{EventsLost{}});
  EXPECT_EQ(client.next_event(0ms), std::nullopt);
}

TEST_F(Blocking, ServesManyThreadsAndCloseWakesThem) {
  BlockingClient client{server.port(), patient()};
  auto listener = std::async(std::launch::async, [&] {
    return test::error_from([&] { client.next_event(std::chrono::milliseconds::max()); }).code();
  });
  std::vector<std::future<void>> workers;
  for (const int word : {1, 2, 3}) {
    workers.push_back(std::async(std::launch::async, [&client, word] {
      for (std::uint16_t round = 0; round < 100; ++round) {
        client.exec(WriteWords{.first = word, .values = {round}});
        EXPECT_EQ(client.exec(ReadWords{.first = word}).front(), round);
      }
    }));
  }
  for (std::future<void>& worker : workers) {
    worker.get();
  }
  client.close();
  EXPECT_EQ(listener.get(), Errc::closed);
}

TEST_F(Blocking, BacksOffFromAGatewayThatAcceptsAndDrops) {
  sim::Terminal behind_gateway;
  sim::Server gateway{behind_gateway, {.transport = sim::Transport::tcp}};
  std::vector<std::chrono::steady_clock::time_point> reopened;
  std::promise<void> enough;
  Options options = patient();
  options.link.trace = [&](const TraceRecord& record) {
    if (record.bytes == "the port is open again") {
      reopened.push_back(record.time);
      if (reopened.size() == 7) {
        enough.set_value();
      }
    }
  };
  BlockingClient client{gateway.port(), options};
  gateway.hang_up();
  ASSERT_EQ(enough.get_future().wait_for(patience), std::future_status::ready);
  client.close();
  EXPECT_GE(reopened[6] - reopened[5], 64ms);
}

TEST_F(Blocking, ReconnectsWhenAGatewayFallsSilent) {
  sim::Terminal behind_gateway;
  sim::Server gateway{behind_gateway, {.transport = sim::Transport::tcp}};
  gateway.act([&] { behind_gateway.leave_run(); });
  BlockingClient client{
      gateway.port(),
      {.link = {.timeout = 300ms, .retries = 0, .heartbeat = 1ms, .reconnect_delay = 1ms}}};
  ASSERT_TRUE(test::wait_for(client, LinkEvent{.up = false}));
  gateway.act([&] { behind_gateway.enter_run(); });
  ASSERT_TRUE(test::wait_for(client, LinkEvent{.up = true}));
  EXPECT_GE(client.counters().reconnects, 1U);
}

}  // namespace
}  // namespace ptlink
