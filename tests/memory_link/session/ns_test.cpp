#include "memory_link/session/script.hpp"

namespace ptlink::session {
namespace {

using testing::HasSubstr;

const Options ns_options{.model = Model::ns, .response = ResponseSwitch::on};

class Ns : public Script {
 protected:
  // The opening fence, and the one that stands in for the ping.
  Ns() {
    restart(ns_options);
    const Ticket ticket = submit(Ping{});
    answer_fence();
    answer_fence();
    EXPECT_FALSE(result(ticket).error);
  }

  void expect_write(const AnyCommand& command, const std::string& frame, int confirmed) {
    const Ticket ticket = submit(command);
    expect_sent({frame});
    reply(frame.substr(0, 2) + "00");
    EXPECT_EQ(value<Written>(ticket).confirmed, confirmed);
  }

  std::string error_after_refusing_fences(const std::string& refusal) {
    const Ticket ticket = submit(WriteWords{.first = 100, .values = {1}});
    while (pending(ticket)) {
      expect_fence();
      reply(refusal);
      wait_for_deadline();
    }
    expect_sent({});
    return result(ticket).message();
  }
};

TEST_F(Ns, AddressesAreHexOnlyOnTheWire) {
  expect_write(WriteWords{.first = 100, .values = {0x1234}}, "WM900641234", 1);
  const Ticket ticket = submit(ReadBits{.first = 32762, .count = 6});
  expect_sent({"RB17FFA06"});
  reply("RB7FFA06AC");
  EXPECT_THAT(value<std::vector<bool>>(ticket), testing::ElementsAre(1, 0, 1, 0, 1, 1));
}

TEST_F(Ns, ALongReadIsWholeOnlyWithBothParts) {
  const Ticket ticket = submit(ReadWords{.first = 0, .count = 52});
  expect_sent({"RM1000052"});
  reply("RM000050" + list(50, "1"));
  receive(spoiled("RM003202A,B"));
  answer_fence();
  expect_sent({"RM1003202"});
  reply("RM003202A,B");
  Words expected(50, 1);
  expected.insert(expected.end(), {0xA, 0xB});
  EXPECT_EQ(value<Words>(ticket), expected);
}

TEST_F(Ns, FillsAndClearsAreOneFrameEach) {
  expect_write(FillBits{.first = 0, .last = 255, .value = true}, "FB1000000FF1", 256);
  expect_write(Clear{.area = Area::bit, .all = true}, "FB100007FFF0", 32768);
  expect_write(Clear{.area = Area::word, .first = 16, .last = 31}, "FM10010001F0000", 16);
}

TEST_F(Ns, RefusesWhatItLacksByNameAndSendsNothing) {
  const std::vector<std::pair<AnyCommand, std::string>> cases{
      {ReadNumerals{}, "the NS has no numeral table"},
      {WriteString{.text = "€"}, "the NS has no string table"},
      {Clear{.area = Area::numeral, .all = true}, "the NS has no numeral table"},
      {ReadComment{}, "the NS has no comment"},
      {EnterTransmitMode{}, "the NS has no command for transmit mode"}};
  for (const auto& [command, message] : cases) {
    const Result refused = result(submit(command));
    EXPECT_EQ(refused.code(), Errc::not_supported);
    EXPECT_THAT(refused.message(), HasSubstr(message));
  }
  EXPECT_EQ(result(submit(ReadWords{.first = 32767, .count = 2})).code(), Errc::out_of_range);
  expect_sent({});
}

TEST_F(Ns, DamageIsALossAndAsksForNoRepeat) {
  receive(spoiled("SB4000011"));
  expect_sent({});
  reply("SB4000010");
  reply("SB4000010");
  const Event release = BitEvent{.entry = 16384, .value = false};
  EXPECT_EQ(take_events(), (List{lost, release, release}));
}

TEST_F(Ns, AnUnknownFrameIsSkippedUnlessItsSumIsWrong) {
  const Ticket ticket = submit(ReadWords{.first = 10});
  expect_sent({"RM9000A"});
  reply("SD0000011234");
  reply("RM000A017");
  EXPECT_EQ(value<Words>(ticket), Words{7});
  EXPECT_EQ(take_events(), List{});
  EXPECT_EQ(session().line().counters().damaged_frames, 0U);
  receive(spoiled("SD0000011234"));
  EXPECT_EQ(take_events(), List{lost});
}

TEST_F(Ns, Er12CostsOnlyATry) {
  const Ticket ticket = submit(overwrite);
  expect_sent({"WM9000A1234"});
  reply("ER12");
  answer_fence();
  expect_sent({"WM9000A1234"});
  reply("WM00");
  EXPECT_FALSE(result(ticket).error);
}

TEST_F(Ns, TheWrongModelNeverGetsToWrite) {
  restart(ns_options);
  EXPECT_THAT(error_after_refusing_fences("ER05"), HasSubstr("probably an NT"));
  restart({});
  EXPECT_THAT(error_after_refusing_fences("ER03"), HasSubstr("probably an NS"));
}

TEST(Fences, AreAlwaysAddressesThatTheOtherDialectRefuses) {
  for (const auto& [model, other] : {std::pair{Model::ns, Model::nt31}, {Model::nt31, Model::ns}}) {
    Fence fence{model, 0xFFFFFFFF};
    for (int count = 0; count < 3000; ++count) {
      const wire::Frame frame = wire::encode_request(fence.raise(), {.model = model});
      std::error_code error;
      ASSERT_FALSE(wire::decode_request(frame.bytes(), {.model = other}, error));
    }
  }
}

TEST_F(Script, AnNtFillsBitsByWritingThem) {
  connect(response_on);
  submit(FillBits{.first = 3, .last = 7, .value = true});
  expect_sent({"WB1000305001F"});
}

}  // namespace
}  // namespace ptlink::session
