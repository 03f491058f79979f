// The code that docs/hmi.md quotes, run against the simulator.

#include <chrono>

#include <asio/co_spawn.hpp>
#include <asio/io_context.hpp>
#include <asio/use_awaitable.hpp>
#include <asio/use_future.hpp>
#include <gtest/gtest.h>

#include <ptlink/ptlink.hpp>
#include <ptlink/sim.hpp>

namespace {

using namespace std::chrono_literals;

std::vector<ptlink::Tag> guide_tags() {
  return ptlink::parse_tags(
      "name,area,address,bit,decimals,role,min,max\n"
      "temperature,numeral,1,,1,display,,\n"
      "target,numeral,10,,,input,0,1000\n"
      "pump,word,20,3,,display,,\n"
      "start,word,10,0,,button,,\n");
}

class HmiGuide : public testing::Test {
 protected:
  ptlink::sim::Terminal terminal{{.areas = {.control = 100, .notify = 110}}};
  ptlink::sim::Server server{terminal};
  std::string port = server.port();
  std::vector<ptlink::Tag> tags = guide_tags();
};

TEST_F(HmiGuide, Values) {
  ptlink::HmiOptions options;
  options.areas = {.control = 100, .notify = 110};
  options.client.serial.baud = 19200;
  ptlink::Hmi hmi{port, tags, options};

  const ptlink::TagHandle temperature = hmi.tag("temperature");  // A mistyped name fails here.
  hmi.set(temperature, 23.7);
  hmi.set("target", 800);
  hmi.show_screen(2);
  const double target = hmi.get("target").number().value_or(0);

  hmi.sync(1min);
  EXPECT_EQ(target, 800);
  EXPECT_EQ(server.act([&] { return terminal.numeral(1).value(); }), 237);
  EXPECT_EQ(server.act([&] { return terminal.screen(); }), 2);
}

asio::awaitable<void> wait_for_start(ptlink::AsyncHmi& hmi) {
  ptlink::HmiChange change;
  while (!change.pressed("start")) {
    change = co_await hmi.async_next_change(asio::use_awaitable);
  }
  hmi.set("pump", true);
  co_await hmi.async_sync(asio::use_awaitable);
  hmi.close();
}

TEST_F(HmiGuide, Executor) {
  asio::io_context context;
  ptlink::AsyncHmi hmi{context.get_executor(), port, tags};
  hmi.async_sync([this](std::error_code /*error*/, ptlink::Done /*done*/) {
    server.act([this] { terminal.touch(10, 0); });
  });
  auto done = asio::co_spawn(context, wait_for_start(hmi), asio::use_future);
  context.run();
  done.get();
  EXPECT_EQ(server.act([&] { return terminal.word(20); }), 8);
}

}  // namespace
