#include <chrono>
#include <limits>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ptlink/sim/line.hpp>
#include <ptlink/sim/terminal.hpp>

#include "link/sim/frames.hpp"

namespace ptlink::sim::test {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::ContainsRegex;
using testing::EndsWith;
using testing::Gt;
using testing::Lt;

constexpr std::string_view ping = "\x1BPT0\r";
constexpr std::string_view pong = "\x1BPT001F\r";

/// A terminal behind a line, on a fake clock.
struct Bench {
  explicit Bench(const LineOptions& options = {}) : line{terminal, options} {}

  /// Sends `bytes`, and returns what comes back until the line has nothing left to do.
  std::string exchange(std::string_view bytes) {
    line.write(bytes, now);
    std::string received = line.read(now);
    while (const std::optional<Time> deadline = line.deadline()) {
      now = std::max(now, *deadline);
      received += line.read(now);
    }
    return received;
  }

  Terminal terminal;
  Line line;
  Time now{};
};

TEST(Line, UnpacedTakesNoTime) {
  Bench bench;
  EXPECT_EQ(bench.exchange(ping), pong);
  EXPECT_EQ(bench.now, Time{});
}

TEST(Line, PacesBothDirectionsWithoutDrift) {
  Bench bench{{.serial = {.baud = 38400, .parity = Parity::even}, .paced = true}};
  std::size_t bytes = 0;
  for (int count = 0; count < 1000; ++count) {
    bytes += 11 + bench.exchange("\x1BRM0000000\r").size();
  }
  const std::chrono::duration<double> taken = bench.now.time_since_epoch();
  EXPECT_NEAR(taken.count(), static_cast<double>(bytes) * 11 / 38400, 1e-5);
}

TEST(Line, ALateLookDoesNotDelayTheReply) {
  Bench bench{{.serial = {.baud = 9600}, .paced = true}};
  bench.line.write(ping, {});
  EXPECT_EQ(bench.line.unsent(), 5U);
  EXPECT_EQ(bench.line.read(Time{13500us}), "");  // 13 bytes take 13,542 microseconds.
  EXPECT_EQ(bench.line.unsent(), 0U);
  EXPECT_EQ(bench.line.read(Time{13550us}), pong);
}

TEST(Line, SevenDataBitsLoseTheTopBit) {
  Bench bench{{.serial = {.data_bits = 7}}};
  bench.exchange("\x1BWS00001\xC1\r");
  EXPECT_EQ(bench.terminal.raw_string(1), "A");
}

TEST(Line, ByteFaultsChangeOneByte) {
  Bench bench;
  bench.line.inject(Fault::drop_byte);
  EXPECT_EQ(bench.exchange(ping).size(), pong.size() - 1);
  bench.line.inject(Fault::insert_byte);
  EXPECT_EQ(bench.exchange(ping).size(), pong.size() + 1);
  for (int count = 0; count < 100; ++count) {
    bench.line.inject(Fault::corrupt_byte);
    const std::string reply = bench.exchange(ping);
    ASSERT_EQ(reply.size(), pong.size());
    const auto [first, expected] = std::ranges::mismatch(reply, pong);
    ASSERT_NE(first, reply.end());
    EXPECT_TRUE(std::equal(first + 1, reply.end(), expected + 1));
  }
  EXPECT_EQ(bench.exchange(ping), pong);
}

TEST(Line, FrameFaultsStrikeTheChosenFrame) {
  Bench bench;
  bench.line.inject(Fault::drop_frame, Direction::to_device, 1);
  bench.exchange("\x1BWM800011\r\x1BWM800021\r\x1BWM800031\r");
  EXPECT_EQ(bench.exchange("\x1BRM0000103\r"), summed("RM0001031,0,1"));

  bench.line.inject(Fault::corrupt_frame);
  EXPECT_NE(bench.exchange(ping), pong);
  bench.line.inject(Fault::insert_frame);
  EXPECT_THAT(bench.exchange(ping), EndsWith("\r" + std::string{pong}));
}

TEST(Line, DelaysKeepTheOrder) {
  const std::vector<std::pair<Fault, std::chrono::milliseconds>> delays{
      {Fault::delay_byte, 50ms}, {Fault::delay_frame, 50ms}, {Fault::late_reply, 1500ms}};
  for (const auto& [fault, delay] : delays) {
    Bench bench;
    bench.line.inject(fault);
    bench.line.write("\x1BPT0\r\x1BRR0\r", {});
    const std::string early = bench.line.read({});
    EXPECT_EQ(early.empty(), fault != Fault::delay_byte);
    EXPECT_EQ(early + bench.exchange(""),
              "\x1BPT001F\r\x1B"
              "ER0618\r");
    EXPECT_EQ(bench.now, Time{delay});
  }
}

TEST(Line, DropsAPartOfASplitReplyOnly) {
  Bench bench;
  bench.line.inject(Fault::drop_part, Direction::to_host, 1);
  EXPECT_EQ(bench.exchange(ping), pong);
  const std::string reply = bench.exchange("\x1BRN0000041\r");
  EXPECT_THAT(reply, testing::HasSubstr("RN000020"));
  EXPECT_THAT(reply, testing::Not(testing::HasSubstr("RN002020")));
  EXPECT_THAT(reply, testing::HasSubstr("RN004001"));
}

TEST(Line, PutsUnaskedFramesBeforeAndInsideAReply) {
  Bench bench;
  bench.line.inject(Fault::notify_before_reply);
  EXPECT_EQ(bench.exchange(ping), summed("SM0000010") + std::string{pong});
  bench.line.inject(Fault::notify_inside_reply);
  EXPECT_THAT(bench.exchange("\x1BRN0000021\r"), ContainsRegex("RN0000.*SM0001.*RN0020"));
  bench.line.inject(Fault::stray_error);
  EXPECT_EQ(bench.exchange(ping), framed("ER1114") + std::string{pong});
}

TEST(Line, ATruncatedCommandHaltsTheTerminalWhateverFollows) {
  Bench bench;
  bench.line.inject(Fault::truncate);
  EXPECT_EQ(bench.exchange("\x1BPT0\r\x1BPT0\r"), "");
  EXPECT_EQ(bench.terminal.mode(), Mode::halted);
  bench.terminal.enter_run();
  EXPECT_EQ(bench.exchange(ping), pong);
}

TEST(Line, APowerCycleLosesTheReplyButNotTheWrite) {
  Bench bench;
  bench.line.inject(Fault::power_cycle);
  EXPECT_EQ(bench.exchange("\x1BWM800017\r"), "");
  EXPECT_EQ(bench.terminal.word(1), 7);
  bench.now += 499ms;
  EXPECT_EQ(bench.exchange(ping), "");
  bench.now += 1ms;
  EXPECT_EQ(bench.exchange(ping), pong);
}

TEST(Line, AHangUpShowsEvenToAHostThatLooksLate) {
  Bench bench;
  bench.line.inject(Fault::hang_up);
  bench.line.write(ping, {});
  bench.now += 1h;
  EXPECT_EQ(bench.line.read(bench.now), "");
  EXPECT_FALSE(bench.line.connected());
  bench.terminal.touch(1, 1);
  EXPECT_EQ(bench.exchange(""), "");
  EXPECT_TRUE(bench.line.connected());
  EXPECT_EQ(bench.exchange(ping), pong);
}

TEST(Line, Echoes) {
  Bench bench{{.faults = {.echo = true}}};
  EXPECT_EQ(bench.exchange(ping), "\x1BPT0\r\x1BPT001F\r");
}

TEST(Line, MakesNoiseAtItsRate) {
  Bench bench{{.faults = {.noise = 250}}};
  std::size_t bytes = 0;
  for (; bench.now < Time{10s}; bench.now = bench.line.deadline().value()) {
    bytes += bench.line.read(bench.now).size();
  }
  EXPECT_THAT(bytes, AllOf(Gt(2490U), Lt(2510U)));
}

TEST(Line, RatesAreSeededChances) {
  const auto answers = [](std::uint64_t seed) {
    Bench bench{{.faults = {.seed = seed, .only = Direction::to_host, .drop_frame = 0.25}}};
    std::vector<bool> answered;
    while (answered.size() < 2000) {
      answered.push_back(bench.exchange(ping) == pong);
    }
    return answered;
  };
  EXPECT_THAT(std::ranges::count(answers(1), false), AllOf(Gt(440), Lt(560)));
  EXPECT_EQ(answers(1), answers(1));
  EXPECT_NE(answers(1), answers(2));
}

TEST(Line, ItsBuffersAreBounded) {
  Bench bench{{.paced = true}};
  EXPECT_EQ(bench.line.write(std::string(Line::capacity + 100, 'x'), {}), Line::capacity);
  EXPECT_EQ(bench.line.write(ping, {}), 0U);

  const std::string text(40, 'x');
  for (int count = 0; count < 60000; ++count) {
    bench.terminal.enter_string(0, text);
    bench.line.read({});
  }
  EXPECT_LT(bench.exchange("").size(), Device::max_output + 50);
}

TEST(Faults, BadValuesAreRefused) {
  for (const Faults& faults :
       {Faults{.drop_byte = -0.1}, Faults{.hang_up = std::numeric_limits<double>::quiet_NaN()},
        Faults{.drop_byte = 0.6, .drop_frame = 0.6}, Faults{.noise = -1}, Faults{.delay = -1ms}}) {
    EXPECT_EQ(error_from([&] { check(faults); }).code(), Errc::invalid_argument);
  }
}

}  // namespace
}  // namespace ptlink::sim::test
