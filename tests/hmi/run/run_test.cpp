#include <atomic>
#include <chrono>
#include <stdexcept>
#include <thread>

#include <asio.hpp>
#include <gmock/gmock.h>

#include <ptlink/ptlink.hpp>
#include <ptlink/sim.hpp>

#include "hmi/core/rig.hpp"

namespace ptlink::test {
namespace {

using namespace std::chrono_literals;
using Kind = HmiChange::Kind;

constexpr std::chrono::milliseconds patience = 60s;

class HmiDrivers : public testing::Test {
 protected:
  // A busy machine must not make a button let go.
  const HmiOptions options{.areas = sample_areas, .hold_time = 60s};
  sim::Terminal terminal{{.areas = sample_areas}};
  sim::Server server{terminal};
};

TEST_F(HmiDrivers, RunsAPanelByNameAndByHandle) {
  Hmi hmi{server.port(), sample_tags(), options};
  const TagHandle jog = hmi.tag("jog");
  hmi.set(hmi.tag("temperature"), 23.7);
  hmi.set_all({{"target", 800}, {"state", "Füllen"}});
  hmi.show_screen(2);
  hmi.sync(patience);
  EXPECT_TRUE(hmi.online());
  EXPECT_EQ(to_string(hmi.next_change(0ms).value()), "link up");
  server.act([&] {
    EXPECT_EQ(terminal.numeral(1).raw, 237U);
    EXPECT_EQ(terminal.string(0), "Füllen");
    EXPECT_EQ(terminal.screen(), 2);
    terminal.enter_numeral(10, Numeral::from(450));
    terminal.touch(10, 2);
  });
  EXPECT_TRUE(hmi.next_change(patience)->entered("target"));
  const HmiChange press = hmi.next_change(patience).value();
  EXPECT_TRUE(press.pressed(jog));
  EXPECT_FALSE(press.pressed("start"));
  EXPECT_THROW(std::ignore = press.pressed("strat"), Error);
  EXPECT_TRUE(hmi.held(jog));
  EXPECT_EQ(hmi.get("target").number(), 450);

  hmi.set("state", "Stopped");
  hmi.close();
  EXPECT_FALSE(hmi.held(jog));
  EXPECT_TRUE(hmi.next_change(0ms)->released(jog));
  std::error_code error;
  EXPECT_FALSE(hmi.next_change(patience, error));
  EXPECT_EQ(error, Errc::closed);
  hmi.set("pump", true, error);
  EXPECT_EQ(error, Errc::closed);
  EXPECT_EQ(server.act([&] { return terminal.string(0); }), "Stopped");
}

TEST_F(HmiDrivers, StartsBeforeItsPortAndSaysWhy) {
  if (server.port().starts_with("tcp:")) {
    GTEST_SKIP() << "only a pseudo-terminal vanishes; over TCP, the server accepts and hangs up";
  }
  server.hang_up();
  Hmi hmi{server.port(), sample_tags(), options};
  hmi.set("pump", true);
  const HmiChange down = hmi.next_change(patience).value();
  EXPECT_EQ(down.kind, Kind::link);
  EXPECT_FALSE(down.value.on());
  EXPECT_EQ(down.cause, hmi.link_error().value().what());
  std::error_code error;
  hmi.sync(0ms, error);
  EXPECT_EQ(error, ErrorKind::no_link);

  server.come_back();
  hmi.sync(patience);
  EXPECT_EQ(server.act([&] { return terminal.word(20); }), 8);
  EXPECT_EQ(hmi.counters().reconnects, 0U);
}

TEST_F(HmiDrivers, BadInputIsAnErrorAtOnceAndChangesNothing) {
  Hmi hmi{server.port(), sample_tags()};
  std::error_code error;
  hmi.set_all({{"pump", true}, {"target", 1001}}, error);
  EXPECT_EQ(error, Errc::numeral_out_of_range);
  EXPECT_FALSE(hmi.get("pump").known());
  EXPECT_THROW(hmi.set("jog", true), Error);
  EXPECT_THROW(std::ignore = hmi.held("pump"), Error);
  EXPECT_THROW(std::ignore = hmi.tag("pmup"), Error);
  hmi.show_screen(1, error);
  EXPECT_EQ(error, Errc::invalid_argument);
  hmi.set_buzzer(Buzzer::off, error);
  EXPECT_EQ(error, Errc::invalid_argument);

  EXPECT_THROW((Hmi{"tcp://", {}}), Error);
  EXPECT_THROW((Hmi{server.port(), {}, {.hold_time = 1ms}}), Error);
  Hmi refused{server.port(), {}, {.client = {.model = Model::nt21}, .keep_clock = true}, error};
  EXPECT_EQ(error, Errc::not_supported);
  refused.sync(patience, error);
  EXPECT_EQ(error, Errc::closed);
}

TEST_F(HmiDrivers, TheHandleOfADestroyedHmiNamesNoTagOfANewOne) {
  const TagHandle old = Hmi{server.port(), sample_tags()}.tag("temperature");
  // One of these is likely to get the old one's memory.
  for (int round = 0; round < 5; ++round) {
    Hmi hmi{server.port(), sample_tags()};
    EXPECT_THROW(hmi.set(old, 1), Error);
    EXPECT_THROW(hmi.set(TagHandle{}, 1), Error);
  }
}

TEST_F(HmiDrivers, AnExceptionOnItsThreadClosesItAndFreesThePort) {
  std::atomic<bool> throws = false;
  HmiOptions traced = options;
  traced.client.link.trace = [&throws](const TraceRecord& /*record*/) {
    if (throws) {
      throw std::runtime_error{"the disk is full"};
    }
  };
  Hmi hmi{server.port(), sample_tags(), traced};
  ASSERT_EQ(to_string(hmi.next_change(patience).value()), "link up");
  throws = true;
  EXPECT_EQ(to_string(hmi.next_change(patience).value()),
            "link down: the Hmi closed after an exception: the disk is full");
  EXPECT_EQ(hmi.stats().link, HmiStats::Link::closed);
  EXPECT_THAT([&] { hmi.set("pump", true); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("the disk is full")));
  Hmi next{server.port(), sample_tags(), options};
  EXPECT_NO_THROW(next.sync(patience));
}

TEST_F(HmiDrivers, AListOfValuesKeepsItsNames) {
  Hmi hmi{server.port(), sample_tags()};
  std::vector<std::pair<TagRef, TagValue>> values;
  std::string name = "temperature";
  values.emplace_back(name, 1);
  name = "target";
  values.emplace_back(name, 2);
  hmi.set_all(values);
  EXPECT_EQ(hmi.get("temperature").number(), 1);
}

TEST_F(HmiDrivers, ThreadsMayShareIt) {
  Hmi hmi{server.port(), sample_tags(), options};
  const auto count = [&hmi](const char* name) {
    for (int value = 0; value <= 200; ++value) {
      hmi.set(name, value);
      if (value % 20 == 0) {
        hmi.sync(patience);
      }
    }
  };
  std::thread other{count, "target"};
  count("temperature");
  other.join();
  EXPECT_EQ(server.act([&] { return terminal.numeral(1).raw; }), 2000U);
  EXPECT_EQ(server.act([&] { return terminal.numeral(10).raw; }), 200U);
}

TEST_F(HmiDrivers, RunsOnTheProgramsExecutor) {
  asio::io_context context;
  AsyncHmi hmi{context.get_executor(), server.port(), sample_tags(), options};
  const auto program = [&]() -> asio::awaitable<void> {
    co_await hmi.async_sync(asio::use_awaitable);
    server.act([&] { terminal.touch(10, 0); });
    for (bool started = false; !started;) {
      const HmiChange change = co_await hmi.async_next_change(asio::use_awaitable);
      started = change.pressed("start");
    }
    hmi.set("pump", true);
    co_await hmi.async_sync(asio::use_awaitable);
    hmi.close();
  };
  auto done = asio::co_spawn(context, program, asio::use_future);
  context.run();
  done.get();
  EXPECT_EQ(server.act([&] { return terminal.word(20); }), 8);
}

TEST_F(HmiDrivers, CancellingAndClosingEndAsynchronousWaits) {
  asio::io_context context;
  AsyncHmi hmi{context.get_executor(), server.port(), sample_tags(), options};
  asio::cancellation_signal signal;
  std::vector<std::error_code> errors;
  const auto note = [&errors](std::error_code error, const auto& /*result*/) {
    errors.push_back(error);
  };
  hmi.async_sync(asio::bind_cancellation_slot(signal.slot(), note));
  hmi.async_next_change(note);
  signal.emit(asio::cancellation_type::total);
  hmi.close();
  context.run();
  EXPECT_THAT(errors, testing::ElementsAre(make_error_code(std::errc::operation_canceled),
                                           make_error_code(Errc::closed)));
}

}  // namespace
}  // namespace ptlink::test
