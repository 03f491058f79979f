// No false success, never twice, and no bad input on the wire.

#include <limits>

#include "memory_link/session/script.hpp"
#include "support/errors.hpp"

namespace ptlink::session {
namespace {

using testing::HasSubstr;

using Writes = Script;

TEST_F(Writes, LearnThatResponseIsOnAndThenNeedNoFence) {
  connect();
  const Ticket first = submit(overwrite);
  const std::string fence = expect_fence({overwrite_frame});
  reply("WM00");
  reply(fence);
  EXPECT_EQ(value<Written>(first).confirmed, 1);
  submit(overwrite);
  expect_sent({overwrite_frame});
}

TEST_F(Writes, NeedTwoSilencesToLearnThatResponseIsOff) {
  connect({.link = {.retries = 0}});
  const Ticket first = submit(overwrite);
  answer_fence({overwrite_frame});
  EXPECT_TRUE(pending(first));
  answer_fence({overwrite_frame});
  EXPECT_EQ(value<Written>(first).confirmed, 1);

  const Ticket second = submit(overwrite);
  answer_fence({overwrite_frame});
  EXPECT_EQ(value<Written>(second).confirmed, 1);
}

TEST_F(Writes, LearnThatResponseIsOnFromOneThatWasCancelled) {
  connect();
  const Ticket cancelled = submit(overwrite);
  answer_fence({overwrite_frame});
  session().cancel(cancelled, Cancellation::always, now());
  reply("WM00");
  answer_fence({overwrite_frame});
  submit(overwrite);
  expect_sent({overwrite_frame});
}

TEST_F(Writes, NoticeThatResponseWasTurnedOff) {
  connect();
  submit(overwrite);
  reply("WM00");
  answer_fence({overwrite_frame});

  const Ticket ticket = submit(overwrite);
  wait_for_deadline();
  answer_fence({overwrite_frame});
  answer_fence({overwrite_frame});
  answer_fence({overwrite_frame});
  EXPECT_EQ(value<Written>(ticket).confirmed, 1);
}

TEST_F(Writes, WithResponseOffAreRepeatedAfterAnErOrWhatMayHaveBeenOne) {
  connect(response_off);
  const Ticket ticket = submit(overwrite);
  reply("ER10");
  answer_fence({overwrite_frame});
  receive(
      "\x1B"
      "ER1?13\r");
  answer_fence({overwrite_frame});
  reply("ER06");
  answer_fence({"RR1"});
  EXPECT_TRUE(pending(ticket));
  answer_fence({overwrite_frame});
  EXPECT_EQ(value<Written>(ticket).confirmed, 1);
}

TEST_F(Writes, GiveUpAfterTheRetries) {
  connect(response_on);
  const Ticket ticket = submit(overwrite);
  for (int tries = 0; tries < 3; ++tries) {
    reply("ER10");
    answer_fence({overwrite_frame});
  }
  EXPECT_EQ(result(ticket).code(), TerminalError::checksum_mismatch);
}

TEST_F(Writes, SayHowMuchIsConfirmedAndAreNotOvertaken) {
  connect(response_on);
  const Ticket ticket = submit(WriteNumerals{.first = 480, .values{45, Numeral{0x1234567}}});
  submit(Ping{});
  expect_sent({"WN1048020" + list(20, "1234567")});
  reply("WN00");
  reply("ER03");
  answer_fence({"WN1050020" + list(20, "1234567")});

  const Result outcome = result(ticket);
  EXPECT_EQ(std::get<Written>(outcome.value).confirmed, 20);
  EXPECT_EQ(outcome.error->confirmed(), 20);
  EXPECT_THAT(outcome.error->what(), HasSubstr("20 of 45 confirmed"));
  expect_sent({"PT1"});
}

TEST_F(Writes, PadTextAndRunInBatches) {
  connect(response_on);
  const Ticket ticket =
      submit(WriteBatch{{WriteString{.entry = 3, .text = "Füll"},
                         WriteRawString{.entry = 4, .bytes = "\xFF!", .length = 4},
                         FillWords{.first = 1, .last = 9, .value = 0xABC}}});
  expect_sent({"WS10003F\xFCll" + std::string(36, ' ')});
  reply("WS00");
  expect_sent({"WS10004\xFF!  "});
  reply("WS00");
  expect_sent({"FM100010009ABC"});
  reply("FM00");
  EXPECT_EQ(value<Written>(ticket).confirmed, 11);
  EXPECT_EQ(value<Written>(submit(WriteBatch{})).confirmed, 0);
}

TEST_F(Writes, ClearEveryBitOfASmallTableWithExplicitBounds) {
  connect(response_on);
  const Ticket ticket = submit(Clear{.area = Area::bit, .all = true});
  expect_sent({"CB100000255"});
  reply("CB00");
  reply("ER03");
  answer_fence({"CB102560999"});
  EXPECT_FALSE(result(ticket).error);
}

TEST_F(Writes, AreReadBackOnRequest) {
  const std::vector<std::tuple<WordOp, std::string, std::string>> cases{
      {WordOp::overwrite, "1234", "1235"},
      {WordOp::bit_and, "1014", "1015"},
      {WordOp::bit_or, "3676", "3672"},
      {WordOp::bit_xor, "2662", "3456"}};
  for (const auto& [op, right, wrong] : cases) {
    for (const std::string& found : {right, wrong}) {
      connect(response_on);
      const Ticket ticket =
          submit(WriteWords{.first = 10, .values = {0x1234}, .op = op, .verify = true});
      if (op == WordOp::bit_xor) {
        reply("RM0010013456");
      }
      reply("WM00");
      reply("RM001001" + found);
      EXPECT_EQ(result(ticket).code() == Errc::verify_failed, found == wrong) << found;
      EXPECT_EQ(std::get<Written>(result(ticket).value).confirmed, found == right ? 1 : 0);
    }
  }
}

TEST_F(Writes, ThatHaveStartedIgnoreAHarmlessCancellation) {
  connect(response_on);
  const Ticket started = submit(overwrite);
  const Ticket queued = submit(overwrite);
  session().cancel(started, Cancellation::harmless, now());
  session().cancel(queued, Cancellation::harmless, now());
  reply("WM00");
  EXPECT_EQ(value<Written>(started).confirmed, 1);
  EXPECT_TRUE(result(queued).code() == std::errc::operation_canceled);
  expect_sent({overwrite_frame});
}

using OnceOnly = Script;

TEST_F(OnceOnly, XorLetsAHarmlessWriteTestTheSwitch) {
  connect();
  const Ticket ticket = submit(toggle);
  answer_fence({"WM5001001000"});
  answer_fence({"WM5001001000"});
  answer_fence({toggle_frame});
  EXPECT_EQ(value<Written>(ticket).confirmed, 1);
}

TEST_F(OnceOnly, XorWithNoAcknowledgementIsUnknown) {
  connect(response_on);
  const Ticket ticket = submit(toggle);
  wait_for_deadline();
  answer_fence({toggle_frame});
  EXPECT_EQ(result(ticket).code(), Errc::outcome_unknown);
  expect_sent({});
}

TEST_F(OnceOnly, XorSucceedsOnALateAcknowledgementOrAfterAStrayEr11) {
  connect(response_on);
  const Ticket ticket = submit(toggle);
  reply("ER11");
  wait_for_deadline();
  reply("WM00");
  answer_fence({toggle_frame, "RM98001"});
  EXPECT_EQ(value<Written>(ticket).confirmed, 1);
  expect_sent({});
}

TEST_F(OnceOnly, XorIsRepeatedOnlyAfterAChecksumErrorInPlaceOfItsAcknowledgement) {
  for (const Options& options : {response_on, response_off}) {
    for (const std::string refusal : {"ER01", "ER02", "ER11", "ER10"}) {
      connect(options);
      const Ticket ticket = submit(toggle);
      reply(refusal);
      answer_fence({toggle_frame});
      if (refusal == "ER10" && options.response == ResponseSwitch::on) {
        expect_sent({toggle_frame});
      } else {
        EXPECT_EQ(result(ticket).code(), Errc::outcome_unknown) << refusal;
      }
    }
  }
}

TEST_F(OnceOnly, XorIsNotRepeatedWhenTheChecksumErrorMayBeTheFences) {
  connect(response_on);
  const Ticket ticket = submit(toggle);
  wait_for_deadline();
  expect_fence({toggle_frame});
  reply("ER10");
  wait_for_deadline();
  answer_fence();
  EXPECT_EQ(result(ticket).code(), Errc::outcome_unknown);
}

TEST_F(OnceOnly, XorInFlightIsUnknownWhenTheLinkGoesButAQueuedOneIsNot) {
  connect(response_on);
  const Ticket in_flight = submit(toggle);
  const Ticket queued = submit(toggle);
  lose_port();
  EXPECT_EQ(result(in_flight).code(), Errc::outcome_unknown);
  EXPECT_EQ(result(queued).code(), Errc::link_lost);
}

TEST_F(OnceOnly, XorThatCannotBeReadBackIsNoPlainFailure) {
  connect(response_on);
  WriteWords verified = toggle;
  verified.verify = true;
  const Ticket ticket = submit(verified);
  reply("RM0010013456");
  reply("WM00");
  lose_port();
  EXPECT_EQ(result(ticket).code(), Errc::outcome_unknown);
}

TEST_F(OnceOnly, TransmitModeShowsInAnAcknowledgementOrAStopAndSilence) {
  for (const std::string sign : {"MC00", "PM0111010", "PM0111018000"}) {
    connect({.link = {.retries = 0}, .response = ResponseSwitch::off});
    const Ticket ticket = submit(EnterTransmitMode{});
    expect_fence({"MC100"});
    reply(sign);
    wait_for_deadline();
    EXPECT_EQ(result(ticket).code(),
              sign == "PM0111018000" ? make_error_code(Errc::outcome_unknown) : std::error_code{});
    expect_sent({});
  }
}

TEST_F(OnceOnly, TransmitModeIsNotReportedWhileTheTerminalStillAnswers) {
  connect(response_off);
  const Ticket ticket = submit(EnterTransmitMode{});
  expect_fence({"MC100"});
  reply("PM01000115");
  wait_for_deadline();
  answer_fence();
  EXPECT_EQ(result(ticket).code(), Errc::outcome_unknown);
}

TEST_F(OnceOnly, TransmitModeNeedsItsAcknowledgementWhenResponseIsOn) {
  connect({.link = {.retries = 0}});
  const Ticket ticket = submit(EnterTransmitMode{});
  reply("WM00");
  answer_fence({"WM5000001000"});
  expect_sent({"MC100"});
  reply("PM0111010");
  wait_for_deadline();
  EXPECT_EQ(result(ticket).code(), Errc::outcome_unknown);
}

using BadInput = Script;

TEST_F(BadInput, NeverReachesTheWire) {
  constexpr int huge = std::numeric_limits<int>::max();
  const std::vector<std::pair<AnyCommand, Errc>> cases{
      {ReadWords{.first = 9999, .count = 2}, Errc::out_of_range},
      {ReadWords{.first = huge, .count = huge}, Errc::out_of_range},
      {ReadBits{.first = -1}, Errc::out_of_range},
      {ReadNumerals{.count = 0}, Errc::out_of_range},
      {ReadNumerals{.first = 1000}, Errc::out_of_range},
      {WriteWords{}, Errc::out_of_range},
      {WriteWords{.first = 9950, .values = Words(51)}, Errc::out_of_range},
      {FillWords{.first = 5, .last = 4}, Errc::out_of_range},
      {Clear{.area = Area::word}, Errc::invalid_argument},
      {Clear{.all = true, .verify = true}, Errc::invalid_argument},
      {WriteString{.entry = 256}, Errc::out_of_range},
      {WriteString{.text = "a\x1B"}, Errc::text_has_delimiter},
      {WriteString{.text = "a\r"}, Errc::text_has_delimiter},
      {WriteString{.text = "\x13"}, Errc::text_has_flow_control},
      {WriteString{.text = "ü"}, Errc::text_not_7_bit},
      {WriteString{.text = "€"}, Errc::text_not_in_charset},
      {WriteString{.text = std::string(41, 'x')}, Errc::text_too_long},
      {WriteString{.text = "abc", .length = 2}, Errc::text_too_long},
      {WriteBatch{{overwrite, WriteBits{.first = 1000, .values = {true}}}}, Errc::out_of_range}};
  restart({.serial = {.data_bits = 7, .flow = FlowControl::xon_xoff}, .model = Model::nt620});
  for (const auto& [command, cause] : cases) {
    EXPECT_EQ(result(submit(command)).code(), cause) << describe(command);
  }
  expect_sent({});
}

TEST_F(BadInput, IsNamedWithoutAPort) {
  EXPECT_STREQ(test::error_from([] { check(WriteString{.entry = 500}, {}); }).what(),
               "write string 500: out of range: the NT31 has writable strings 0-499");
  EXPECT_EQ(test::error_from([this] { restart({.link = {.retries = -1}}); }).code(),
            Errc::invalid_argument);
}

}  // namespace
}  // namespace ptlink::session
