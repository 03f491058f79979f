#include <gtest/gtest.h>

#include <ptlink/transfer/sim.hpp>

#include "support/errors.hpp"
#include "transfer/samples.hpp"

namespace ptlink::transfer {
namespace {

using namespace std::chrono_literals;
using test::framed;
using test::negated;
using Choices = sim::TransferTerminalOptions;

// A terminal with two screens, out of RUN.
struct Bench {
  explicit Bench(sim::TransferTerminalOptions options = {}) : terminal{options} {
    terminal.store({{.number = 1, .bytes = {1, 2, 3}}, {.number = 10, .bytes = {0xAB, 0xCD}}});
    say("\x1Bx");
  }

  std::string say(const std::string& bytes) {
    terminal.receive(bytes, now);
    std::string answer;
    for (const sim::Output& output : terminal.take_output()) {
      answer += output.bytes;
    }
    return answer;
  }

  std::string wait(std::chrono::milliseconds time) {
    now += time;
    return say("");
  }

  sim::TransferTerminal terminal;
  sim::Time now;
  std::string ack = framed("}83");
  std::string end = framed("y87");
  std::string first = negated("r010003") + negated("z0401020300");
  std::string second = negated("r0A0002") + negated("z02ABCD");
};

TEST(TransferTerminal, AnswersOnlyBetweenXAndY) {
  Bench bench;
  EXPECT_FALSE(bench.terminal.running());
  EXPECT_EQ(bench.say(negated("s01")), bench.first);
  EXPECT_EQ(bench.say(bench.ack + bench.end), "");
  EXPECT_TRUE(bench.terminal.running());
  EXPECT_EQ(bench.say(negated("s01")), "");
}

TEST(TransferTerminal, SendsAllScreensUnderEachReading) {
  Bench each;
  EXPECT_EQ(each.say(framed("s002D")), each.first);
  EXPECT_EQ(each.say(each.ack), each.second);
  EXPECT_EQ(each.say(each.ack), each.end);

  Bench once{{.acknowledgement = Choices::Acknowledgement::at_end}};
  EXPECT_EQ(once.say(framed("s002D")), once.first + once.second);
  EXPECT_EQ(once.say(once.ack), once.end);
}

TEST(TransferTerminal, CanWaitAfterEveryPacketAndEndInSilence) {
  Bench bench{{.acknowledgement = Choices::Acknowledgement::per_packet,
               .data_end = Choices::DataEnd::silence}};
  bench.terminal.store({{.kind = ItemKind::marks, .bytes = Bytes(126, 0x11)}});
  EXPECT_EQ(bench.say(framed("u259")), framed("t25A") + negated("z7C" + std::string(248, '1')));
  EXPECT_EQ(bench.say(bench.ack), negated("z021111"));
  EXPECT_EQ(bench.say(bench.ack), "");
}

TEST(TransferTerminal, CanCountThePad) {
  Bench bench{{.length_counts_pad = true}};
  EXPECT_EQ(bench.say(negated("s01")), negated("r010004") + negated("z0401020300"));
}

TEST(TransferTerminal, AnswersForWhatItLacksInThreeWays) {
  EXPECT_EQ(Bench{}.say(negated("s02")), framed("y87"));
  EXPECT_EQ(Bench{{.missing = Choices::Missing::refusal}}.say(negated("s02")), negated("~\xF1"));
  EXPECT_EQ(Bench{{.missing = Choices::Missing::silence}}.say(negated("s02")), "");
}

TEST(TransferTerminal, StoresAScreenOnlyWhenItIsWhole) {
  Bench bench;
  EXPECT_EQ(bench.say(negated("r010005") + negated("z020908")), "");
  EXPECT_EQ(bench.terminal.items().front().bytes, (Bytes{1, 2, 3}));
  EXPECT_EQ(bench.say(negated("z0407060500")), bench.ack);
  EXPECT_EQ(bench.terminal.items().front().bytes, (Bytes{9, 8, 7, 6, 5}));
}

TEST(TransferTerminal, TakesAPauseForTheEndOfData) {
  Bench bench;
  EXPECT_EQ(bench.say(framed("t15B") + negated("z7C" + std::string(248, '2'))), "");
  EXPECT_EQ(bench.wait(20ms), bench.ack);
  EXPECT_EQ(bench.terminal.items().back().bytes, Bytes(124, 0x22));
}

TEST(TransferTerminal, Refuses) {
  EXPECT_EQ(Bench{}.say(framed("s0100")), negated("~\xF4"));
  EXPECT_EQ(Bench{}.say(negated("z020000")), negated("~\xF1"));
  EXPECT_EQ(Bench{}.say(negated("r010001") + negated("z0100")), negated("~\xF1"));
  EXPECT_EQ(Bench{}.say(negated("r010002") + negated("z0400000000")), negated("~\xF2"));
  EXPECT_EQ(Bench{}.say(framed("t458")), negated("~\xF2"));
  EXPECT_EQ(Bench{{.capacity = 86}}.say(negated("r020002") + negated("z020000")), negated("~\xF0"));
}

TEST(TransferTerminal, KeepsBothHistories) {
  Bench bench;
  bench.terminal.show(1, "A");
  bench.terminal.show(250, "B");
  bench.terminal.show(250, "B");
  const auto record = [](const std::string& start) {
    std::string body = "z1C" + start;
    for (int space = 0; space < 23; ++space) {
      body += "20";
    }
    return negated(body + "00");
  };
  EXPECT_EQ(bench.say(framed("u457")), framed("t458") + record("00010141") + record("00FA0142") +
                                           record("00FA0242") + bench.end);
  EXPECT_EQ(bench.say(framed("u556")),
            framed("t557") + record("00FA0242") + record("00010141") + bench.end);
  EXPECT_EQ(test::error_from([&] { bench.terminal.show(251); }).code(), Errc::out_of_range);
}

TEST(TransferTerminal, ReturnsToRunAfterEachLimit) {
  for (const auto& [bytes, limit] : std::vector<std::pair<std::string, std::chrono::seconds>>{
           {"", 5s}, {negated("s01"), 60s}, {negated("s01") + "\x1B}", 5s}}) {
    Bench bench;
    bench.say(bytes);
    EXPECT_EQ(bench.terminal.deadline(), bench.now + limit);
    bench.wait(limit - 1ms);
    EXPECT_FALSE(bench.terminal.running());
    bench.wait(1ms);
    EXPECT_TRUE(bench.terminal.running());
    EXPECT_EQ(bench.terminal.timeouts(), 1);
  }
}

}  // namespace
}  // namespace ptlink::transfer
