// No wrong answer, and every wait bounded.

#include "memory_link/session/script.hpp"

namespace ptlink::session {
namespace {

using namespace std::chrono_literals;
using namespace std::string_literals;
using testing::AllOf;
using testing::HasSubstr;

using Reads = Script;

TEST_F(Reads, WaitBehindOneFenceAndThenPayForNone) {
  const Ticket first = submit(ReadWords{.first = 10, .count = 2});
  const std::string fence = expect_fence();
  reply("RM001002DEAD,BEEF");  // Meant for whoever had the port before.
  expect_sent({});
  reply(fence);
  expect_sent({"RM1001002"});
  receive(test::framed("RM001002123,800067"));
  EXPECT_EQ(value<Words>(first), (Words{0x123, 0x8000}));

  submit(ReadNumerals{.first = 123, .count = 99});
  EXPECT_EQ(take_output(), test::framed("RN101239924"));
}

TEST_F(Reads, AreSplitAndReassembled) {
  connect();
  const Ticket ticket = submit(ReadWords{.first = 0, .count = 101});
  expect_sent({"RM1000000"});
  reply("RM000050" + list(50, "1"));
  reply("RM005050" + list(50, "2"));
  expect_sent({"RM90100"});
  reply("RM0100013");

  Words expected(50, 1);
  expected.resize(100, 2);
  expected.push_back(3);
  EXPECT_EQ(value<Words>(ticket), expected);
}

TEST_F(Reads, NeverTakeALateReplyForTheNextIdenticalRequest) {
  connect({.link = {.retries = 0}});
  const Ticket first = submit(ReadWords{.first = 10});
  expect_sent({"RM90010"});
  wait_for_deadline();
  EXPECT_EQ(result(first).code(), Errc::no_answer);

  const Ticket second = submit(ReadWords{.first = 10});
  const std::string fence = expect_fence();
  reply("RM0010011");
  reply(fence);
  expect_sent({"RM90010"});
  reply("RM0010012");
  EXPECT_EQ(value<Words>(second), Words{2});
}

TEST_F(Reads, AreNotReleasedByAnOlderFence) {
  submit(ReadWords{.first = 10});
  const std::string old_fence = expect_fence();
  wait_for_deadline();
  const std::string fence = expect_fence();
  reply(old_fence);
  expect_sent({});
  reply(fence);
  expect_sent({"RM90010"});
}

TEST_F(Reads, KeepTheFenceAwayFromAnUnansweredAddress) {
  connect();
  submit(ReadWords{.first = 8001});
  expect_sent({"RM98001"});
  wait_for_deadline();
  expect_sent({"RM98002"});
}

TEST_F(Reads, IgnoreAReplyWithAnotherAreaAddressOrCount) {
  for (const char* wrong : {"RN0010021,2", "RM0011021,2", "RM0010011", "WM00"}) {
    connect();
    const Ticket ticket = submit(ReadWords{.first = 10, .count = 2});
    reply(wrong);
    EXPECT_TRUE(pending(ticket)) << wrong;
    reply("RM0010023,4");
    EXPECT_EQ(value<Words>(ticket), (Words{3, 4}));
  }
}

TEST_F(Reads, AskAgainOnlyForWhatIsMissing) {
  connect();
  const Ticket ticket = submit(ReadNumerals{.first = 0, .count = 41});
  expect_sent({"RN1000041"});
  reply("RN000020" + list(20, "1"));
  reply("RN0040013");
  answer_fence();
  expect_sent({"RN1002021"});
  reply("RN002020" + list(20, "2"));
  reply("RN0040013");
  const auto numerals = value<std::vector<Numeral>>(ticket);
  ASSERT_EQ(numerals.size(), 41U);
  EXPECT_EQ(numerals[19].raw, 1U);
  EXPECT_EQ(numerals[20].raw, 2U);
  EXPECT_EQ(numerals[40].raw, 3U);
}

TEST_F(Reads, BelieveANulInTextOnlyWhenTwoCopiesAgree) {
  connect({.link = {.retries = 0}});
  const Ticket ticket = submit(ReadRawStrings{.first = 1, .count = 2});
  expect_sent({"RS1000102"});
  reply("RS0001a\0b"s);
  reply("RS0002c\0"s);
  answer_fence();
  expect_sent({"RS1000102"});
  reply("RS0001ab");
  reply("RS0002c\0"s);
  EXPECT_EQ(value<std::vector<std::string>>(ticket), (std::vector{"ab"s, "c\0"s}));
}

TEST_F(Reads, DecodeTextAndDropItsPadding) {
  connect({.charset = Charset::cp437});
  const Ticket text = submit(ReadStrings{.first = 3});
  const Ticket comment = submit(ReadComment{});
  expect_sent({"RS1000301"});
  reply("RS0003 F\x81ll  ");
  expect_sent({"FR1"});
  reply("FRLine 4                      ");
  EXPECT_EQ(value<std::vector<std::string>>(text), std::vector{" Füll"s});
  EXPECT_EQ(value<std::string>(comment), "Line 4");
}

TEST_F(Reads, ReportARangeErrorWithoutARetry) {
  connect();
  const Ticket ticket = submit(ReadNumerals{.first = 600});
  expect_sent({"RN90600"});
  reply("ER03");
  answer_fence();
  EXPECT_EQ(result(ticket).code(), TerminalError::out_of_range);
  expect_sent({});
}

TEST_F(Reads, GiveWayBetweenTheirRequests) {
  connect();
  const Ticket read = submit(ReadBits{.first = 0, .count = 101});
  const Ticket ping = submit(Ping{});
  expect_sent({"RB1000000"});
  reply("RB000000" + list(7, "0000"));
  expect_sent({"PT1"});
  reply("PT00");
  EXPECT_FALSE(pending(ping));
  expect_sent({"RB90100"});
  reply("RB0100010001");
  EXPECT_TRUE(value<std::vector<bool>>(read).at(100));
}

TEST_F(Reads, ThatAreCancelledLeaveNoReplyForTheNext) {
  connect();
  const Ticket first = submit(ReadWords{.first = 10});
  const Ticket second = submit(ReadWords{.first = 10});
  expect_sent({"RM90010"});
  session().cancel(first, Cancellation::harmless, now());
  EXPECT_TRUE(result(first).code() == std::errc::operation_canceled);
  reply("RM0010011");
  answer_fence();
  reply("RM0010012");
  EXPECT_EQ(value<Words>(second), Words{2});
}

TEST_F(Reads, WorkThroughAnEcho) {
  connect();
  const Ticket ticket = submit(ReadWords{.first = 10});
  receive(take_output());
  reply("RM0010017");
  EXPECT_EQ(value<Words>(ticket), Words{7});
  EXPECT_TRUE(take_events().empty());
}

TEST_F(Reads, TakeAReplyThatEqualsAnEarlierRequest) {
  for (const bool echoing : {false, true}) {
    connect();
    for (int cycle = 0; cycle < 2; ++cycle) {
      submit(ReadWords{.first = 0, .count = 10});
      const std::string request = take_output();
      receive(echoing ? request : "");
      reply("RM000010" + list(10, "0"));
      const Ticket ticket = submit(ReadWords{.first = 1000});
      const std::string second = take_output();
      receive(echoing ? second : "");
      ASSERT_EQ(request, test::summed("RM1000010"));
      receive(request);
      EXPECT_EQ(value<Words>(ticket), Words{0});
    }
  }
}

TEST_F(Reads, TakeAReplyThatEqualsTheirOwnRequest) {
  for (const bool echoing : {false, true}) {
    restart({});
    const Ticket ticket = submit(ReadStrings{.first = 1111});
    receive(echoing ? test::summed("RM98000") : "");
    answer_fence();
    expect_sent({"RS1111101"});
    if (echoing) {
      reply("RS1111101");
      EXPECT_TRUE(pending(ticket));
    }
    reply("RS1111101");
    EXPECT_EQ(value<std::vector<std::string>>(ticket), std::vector{"101"s});
  }
}

TEST_F(Reads, TakeAStringWithNoText) {
  connect();
  const Ticket ticket = submit(ReadStrings{.first = 3});
  reply("RS0003");
  reply("SS0004");
  EXPECT_EQ(value<std::vector<std::string>>(ticket), std::vector{""s});
  EXPECT_EQ(take_events(), List{StringEvent{.entry = 4}});
}

using Deadlines = Script;

TEST_F(Deadlines, PassOnlyOnceWhatIsWaitingHasBeenRead) {
  connect(response_off);
  const Ticket ticket = submit(toggle);
  const std::string fence = expect_fence({toggle_frame});
  const TimePoint late = now() + 1300ms;
  session().wake(late);
  session().submit(Ticket{100}, Ping{}, late);
  session().received(test::summed(entry_frame), late);
  session().received(test::summed(fence), late);
  EXPECT_EQ(value<Written>(ticket).confirmed, 1);
  EXPECT_EQ(session().line().counters().timeouts, 0U);
}

TEST_F(Deadlines, StartAfreshForAFenceThatWeSentLate) {
  restart({.link = {.gap = 20ms}, .response = ResponseSwitch::off});
  const Ticket ticket = submit(toggle);
  answer_fence();
  wait(20ms);
  expect_sent({toggle_frame});
  wait(1300ms);
  answer_fence();
  EXPECT_EQ(value<Written>(ticket).confirmed, 1);
}

TEST_F(Deadlines, IncludeTheWireTime) {
  const SerialSettings slow{.baud = 1200, .data_bits = 7, .parity = Parity::even, .stop_bits = 2};
  connect({.serial = slow, .link = {.timeout = 10ms}});
  submit(ReadWords{.count = 50});
  EXPECT_EQ(session().deadline(), now() + wire_time(slow, 13 + 261) + 10ms);
}

TEST_F(Deadlines, AreNotExtendedByNoiseOrNotifications) {
  connect({.link = {.retries = 0}});
  const Ticket ticket = submit(ReadWords{});
  for (int step = 0; step < 110; ++step) {
    wait(10ms);
    receive(step % 2 == 0 ? "junk" : test::summed("SN000100000001"));
  }
  EXPECT_EQ(result(ticket).code(), Errc::damaged_reply);
}

TEST_F(Deadlines, EndInAnErrorThatSaysWhatToCheck) {
  const Ticket ticket = submit(ReadWords{.first = 10, .count = 250});
  for (int tries = 0; tries < 3; ++tries) {
    EXPECT_TRUE(pending(ticket));
    wait_for_deadline();
  }
  EXPECT_THAT(result(ticket).error->what(),
              AllOf(HasSubstr("read words 10-259: no answer"), HasSubstr("9600 8N1"),
                    HasSubstr("RUN"), HasSubstr("cable")));
  EXPECT_EQ(session().line().counters().retries, 2U);
  EXPECT_EQ(session().deadline(), std::nullopt);
}

TEST_F(Deadlines, NameAnEchoAsTheCause) {
  restart({.link = {.retries = 0}});
  const Ticket ticket = submit(Ping{});
  receive(take_output());
  wait_for_deadline();
  EXPECT_EQ(result(ticket).code(), Errc::echo);
}

TEST_F(Deadlines, LeaveTheGapBeforeEveryFrame) {
  restart({.link = {.timeout = 10ms, .gap = 50ms}, .response = ResponseSwitch::off});
  const Ticket ticket = submit(WriteWords{.first = 10, .values = {0x1234}});
  answer_fence();
  wait(49ms);
  expect_sent({});
  wait(1ms);
  expect_sent({"WM900101234"});
  wait(wire_time({}, 15) + 49ms);
  expect_sent({});
  wait(1ms);
  answer_fence();
  EXPECT_EQ(value<Written>(ticket).confirmed, 1);
}

}  // namespace
}  // namespace ptlink::session
