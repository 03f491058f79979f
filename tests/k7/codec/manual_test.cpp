// Pins the client's codec and the simulated PLC to the frames of the K7, K80S, K120S and K200S
// manuals, with their misprints mended. Only the BCC "A4" is printed there; the others are
// computed.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ptlink/k7/sim.hpp>
#include <ptlink/protocol/error.hpp>

#include "k7/codec/frame.hpp"
#include "k7/codec/planned_request.hpp"
#include "k7/frames.hpp"

namespace ptlink::k7 {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::Optional;

/// One example, without a BCC and with one. The manuals give some in one form only.
struct Example {
  std::string_view plain;
  std::string_view checked;
};

std::vector<std::string_view> forms_of(const Example& example) {
  std::vector<std::string_view> forms{example.plain, example.checked};
  std::erase(forms, "");
  return forms;
}

constexpr Example rss_request{"<ENQ>20RSS0106%MW100<EOT>", "<ENQ>20rSS0106%MW100<EOT>A4"};
constexpr Example rss_ack{"<ACK>20RSS0102A9F3<ETX>", "<ACK>20rSS0102A9F3<ETX>39"};
constexpr Example rss_nak{"<NAK>20RSS1132<ETX>", "<NAK>20rSS1132<ETX>59"};
constexpr Example rss2_request{"", "<ENQ>01rSS0205%MW2006%PW001<EOT>37"};
constexpr Example rss2_ack{"", "<ACK>01rSS02021234025678<ETX>4C"};
constexpr Example rsb_request{"<ENQ>10RSB06%MW10005<EOT>", "<ENQ>10rSB06%MW10005<EOT>96"};
constexpr Example rsb_ack_k120s{"<ACK>10RSB01021122<ETX>", "<ACK>10rSB01021122<ETX>FA"};
constexpr Example rsb2_request{"<ENQ>0ARSB06%MW00002<EOT>", "<ENQ>0ArSB06%MW00002<EOT>A2"};
constexpr Example rsb2_ack_k200s{"<ACK>0ARSB0412345678<ETX>", "<ACK>0ArSB0412345678<ETX>89"};
constexpr Example wss_request{"<ENQ>20WSS0106%MW10000E2<EOT>", "<ENQ>20wSS0106%MW10000E2<EOT>80"};
constexpr Example wss_ack{"<ACK>20WSS<ETX>", "<ACK>20wSS<ETX>88"};
constexpr Example wss_nak{"<NAK>20WSS4252<ETX>", "<NAK>20wSS4252<ETX>64"};
constexpr Example wss2_request{"", "<ENQ>01wSS0106%MW23000FF<EOT>98"};
constexpr Example wss2_ack{"", "<ACK>01wSS<ETX>87"};
constexpr Example wss3_request{"<ENQ>01WSS0106%PW0001234<EOT>", ""};
constexpr Example wss3_ack{"<ACK>01WSS<ETX>", ""};
constexpr Example wsb_request{"<ENQ>10WSB06%MW1000211112222<EOT>",
                              "<ENQ>10wSB06%MW1000211112222<EOT>24"};
constexpr Example wsb_ack{"<ACK>10WSB<ETX>", "<ACK>10wSB<ETX>76"};
constexpr Example wsb_nak{"<NAK>10WSB1132<ETX>", "<NAK>10wSB1132<ETX>4C"};
constexpr Example wsb2_request{"<ENQ>01WSB06%DW00001AA15<EOT>", "<ENQ>01wSB06%DW00001AA15<EOT>75"};
constexpr Example wsb2_ack{"", "<ACK>01wSB<ETX>76"};
constexpr Example wsb3_request{"<ENQ>01WSB06%MW1000211112222<EOT>", ""};
constexpr Example wsb3_ack{"<ACK>01WSB<ETX>", ""};
constexpr Example wsb3_nak{"<NAK>01WSB2232<ETX>", ""};
constexpr Example x_ack{"<ACK>10X09<ETX>", "<ACK>10x09<ETX>4B"};
constexpr Example x_nak{"<NAK>10X091132<ETX>", "<NAK>10x091132<ETX>21"};
constexpr Example x2_request{"", "<ENQ>01x01RSS0106%MW000<EOT>5B"};
constexpr Example x2_ack{"", "<ACK>01x01<ETX>43"};
constexpr Example x3_request{"<ENQ>01X01RSS0107%DW0000<EOT>", "<ENQ>01x01RSS0107%DW0000<EOT>83"};
constexpr Example y_request{"<ENQ>10Y09<EOT>", "<ENQ>10y09<EOT>4C"};
constexpr Example y_ack_rss{"<ACK>10Y0901049183AABB<ETX>", "<ACK>10y0901049183AABB<ETX>EC"};
constexpr Example y_ack_rsb{"<ACK>10Y09049183AABB<ETX>", "<ACK>10y09049183AABB<ETX>8B"};
constexpr Example y_nak{"<NAK>10Y091132<ETX>", "<NAK>10y091132<ETX>22"};
constexpr Example y2_request{"", "<ENQ>01y01<EOT>44"};
constexpr Example y2_ack{"", "<ACK>01y01010423422339<ETX>A5"};
constexpr Example y2_ack_mended{"<ACK>01Y0101022342<ETX>", "<ACK>01y0101022342<ETX>D2"};
constexpr Example rst_request{"<ENQ>0ARST<EOT>", "<ENQ>0ArST<EOT>93"};
constexpr Example rst_nak{"<NAK>0ARST1132<ETX>", "<NAK>0ArST1132<ETX>69"};
constexpr Example rst2_request{"<ENQ>01RST<EOT>", "<ENQ>01rST<EOT>83"};

Address at(std::string_view name) {
  return parse_address(name);
}

void expect_request(int station, const PlannedRequest& request, const Example& example) {
  for (const std::string_view form : forms_of(example)) {
    EXPECT_EQ(text_of(encode({.station = station,
                              .opcode = request.opcode,
                              .body = request.body,
                              .checksum = form == example.checked})),
              form);
  }
}

/// Both forms must hold `expected` but for the checksum, and be what it encodes to.
void expect_message(const Example& example, Message expected) {
  for (const std::string_view form : forms_of(example)) {
    expected.checksum = form == example.checked;
    EXPECT_EQ(decode(bytes_of(form)), expected) << form;
    EXPECT_EQ(text_of(encode(expected)), form);
  }
}

void expect_ack(const Example& example, int station, const PlannedRequest& request,
                const Values& values) {
  for (const std::string_view form : forms_of(example)) {
    const auto message = decode(bytes_of(form));
    ASSERT_TRUE(message) << form;
    expect_message(example, {Message::Kind::ack, station, request.opcode, message->body});
    EXPECT_THAT(decode_values(request, message->body), Optional(values)) << form;
  }
}

PlannedRequest first_of(const AnyCommand& command) {
  return next_request(command, 0);
}

TEST(K7Manual, ReadsSingleWords) {
  const PlannedRequest one = first_of(Read{.first = at("%MW100")});
  expect_request(0x20, one, rss_request);
  expect_ack(rss_ack, 0x20, one, {0xA9F3});

  // The manual pads one of these names and not the other; we pad both.
  const PlannedRequest two = first_of(ReadList{.addresses = {at("%MW20"), at("%PW1")}});
  EXPECT_EQ(two.body, "0206%MW02006%PW001");
  expect_message(rss2_request, {Message::Kind::request, 1, read_blocks, "0205%MW2006%PW001"});
  expect_ack(rss2_ack, 1, two, {0x1234, 0x5678});
}

TEST(K7Manual, ReadsRunsWithAndWithoutTheBlockCount) {
  expect_request(0x10, first_of(Read{.first = at("%MW100"), .count = 5}), rsb_request);
  const PlannedRequest two = first_of(Read{.first = at("%MW0"), .count = 2});
  expect_request(10, two, rsb2_request);
  expect_ack(rsb2_ack_k200s, 10, two, {0x1234, 0x5678});
  expect_ack(rsb_ack_k120s, 0x10, {.opcode = read_run, .layout = Layout::run, .items = 1},
             {0x1122});
}

TEST(K7Manual, WritesSingleWords) {
  const PlannedRequest write = first_of(Write{.first = at("%MW100"), .values = {0xE2}});
  expect_request(0x20, write, wss_request);
  expect_request(1, first_of(Write{.first = at("%MW230"), .values = {0xFF}}), wss2_request);
  expect_request(1, first_of(WriteList{.items = {{at("%PW0"), 0x1234}}}), wss3_request);
  expect_ack(wss_ack, 0x20, write, {});
  expect_ack(wss2_ack, 1, write, {});
  expect_ack(wss3_ack, 1, write, {});
}

TEST(K7Manual, WritesRuns) {
  const PlannedRequest write = first_of(Write{.first = at("%MW100"), .values = {0x1111, 0x2222}});
  expect_request(0x10, write, wsb_request);
  expect_request(1, write, wsb3_request);
  expect_message(wsb2_request, {Message::Kind::request, 1, write_run, "06%DW00001AA15"});
  expect_ack(wsb_ack, 0x10, write, {});
  expect_ack(wsb2_ack, 1, write, {});
  expect_ack(wsb3_ack, 1, write, {});
}

TEST(K7Manual, RegistersMonitors) {
  const PlannedRequest read = first_of(Read{.first = at("%MW0")});
  expect_request(1, registration(1, read), x2_request);
  expect_message(x3_request, {Message::Kind::request, 1, {'X', {'0', '1'}}, "RSS0107%DW0000"});
  expect_ack(x_ack, 0x10, registration(9, read), {});
  expect_ack(x2_ack, 1, registration(1, read), {});
}

TEST(K7Manual, RunsMonitorsOfBothForms) {
  const PlannedRequest single = first_of(Read{.first = at("%MW0")});
  const PlannedRequest run = first_of(Read{.first = at("%MW0"), .count = 2});
  expect_request(0x10, execution(9, run), y_request);
  expect_request(1, execution(1, single), y2_request);
  expect_ack(y_ack_rsb, 0x10, execution(9, run), {0x9183, 0xAABB});
  expect_ack(y2_ack_mended, 1, execution(1, single), {0x2342});
}

TEST(K7Manual, FramesBlocksOfFourBytesButTakesNoWordFromThem) {
  expect_message(y_ack_rss, {Message::Kind::ack, 0x10, {'Y', {'0', '9'}}, "01049183AABB"});
  expect_message(y2_ack, {Message::Kind::ack, 1, {'Y', {'0', '1'}}, "010423422339"});
  EXPECT_FALSE(decode_values(execution(1, first_of(Read{})), "010423422339"));
}

TEST(K7Manual, AsksForTheStatus) {
  expect_request(10, first_of(ReadStatus{}), rst_request);
  expect_request(1, first_of(ReadStatus{}), rst2_request);
}

TEST(K7Manual, ReadsRefusals) {
  const auto nak = Message::Kind::nak;
  expect_message(rss_nak, {nak, 0x20, read_blocks, "1132"});
  expect_message(wss_nak, {nak, 0x20, write_blocks, "4252"});
  expect_message(wsb_nak, {nak, 0x10, write_run, "1132"});
  expect_message(wsb3_nak, {nak, 1, write_run, "2232"});
  expect_message(x_nak, {nak, 0x10, {'X', {'0', '9'}}, "1132"});
  expect_message(y_nak, {nak, 0x10, {'Y', {'0', '9'}}, "1132"});
  expect_message(rst_nak, {nak, 10, read_status, "1132"});
}

class K7ManualPlc : public testing::Test {
 protected:
  static std::string ask(sim::Plc& device, std::string_view request) {
    device.receive(bytes_of(request), {});
    std::string replies;
    for (const sim::Output& output : device.take_output()) {
      replies += text_of(output.bytes);
    }
    return replies;
  }

  static void expect_answer(sim::Plc& device, const Example& request, const Example& reply) {
    if (!request.plain.empty() && !reply.plain.empty()) {
      EXPECT_EQ(ask(device, request.plain), reply.plain);
    }
    if (!request.checked.empty() && !reply.checked.empty()) {
      EXPECT_EQ(ask(device, request.checked), reply.checked);
    }
  }

  sim::Plc plc{{.stations = {1, 10, 0x10, 0x20}}};
};

TEST_F(K7ManualPlc, AnswersReads) {
  plc.set(0x20, at("%MW100"), 0xA9F3);
  expect_answer(plc, rss_request, rss_ack);
  plc.set(1, at("%MW20"), 0x1234);
  plc.set(1, at("%PW1"), 0x5678);
  expect_answer(plc, rss2_request, rss2_ack);
  plc.set(0x10, at("%MW100"), 0x1122);
  EXPECT_EQ(ask(plc, "<ENQ>10RSB06%MW10001<EOT>"), rsb_ack_k120s.plain);

  sim::Plc k200s{{.stations = {10}, .block_count = false}};
  k200s.set(10, at("%MW0"), 0x1234);
  k200s.set(10, at("%MW1"), 0x5678);
  expect_answer(k200s, rsb2_request, rsb2_ack_k200s);
}

TEST_F(K7ManualPlc, AnswersWrites) {
  expect_answer(plc, wss_request, wss_ack);
  EXPECT_EQ(plc.get(0x20, at("%MW100")), 0xE2);
  expect_answer(plc, wss3_request, wss3_ack);
  EXPECT_EQ(plc.get(1, at("%PW0")), 0x1234);
  expect_answer(plc, wsb_request, wsb_ack);
  EXPECT_EQ(plc.get(0x10, at("%MW101")), 0x2222);
  expect_answer(plc, wsb2_request, wsb2_ack);
  EXPECT_EQ(plc.get(1, at("%DW0")), 0xAA15);
  expect_answer(plc, wsb3_request, wsb3_ack);
}

TEST_F(K7ManualPlc, AnswersMonitors) {
  plc.set(1, at("%MW0"), 0x2342);
  expect_answer(plc, x2_request, x2_ack);
  expect_answer(plc, y2_request, y2_ack_mended);

  plc.set(0x10, at("%DW7"), 0x9183);
  plc.set(0x10, at("%DW8"), 0xAABB);
  EXPECT_EQ(ask(plc, "<ENQ>10X09RSB04%DW702<EOT>"), x_ack.plain);
  expect_answer(plc, y_request, y_ack_rsb);
  EXPECT_EQ(ask(plc, "<ENQ>10X09RSB04%QW702<EOT>"), x_nak.plain);
}

TEST_F(K7ManualPlc, AnswersTheStatusRequest) {
  EXPECT_EQ(ask(plc, rst_request.plain), "<ACK>0ARST0000000041100001000000000000000000000000<ETX>");
}

// The causes are those of the XGT's table.
TEST_F(K7ManualPlc, RefusesBadRequests) {
  const std::vector<std::pair<std::string, std::string>> refusals{
      {"RSS1105%MW10", "0003"},
      {"RSS0113%MW10000000000", "0004"},
      {"RSS0105%MK10", "0007"},
      {"RSB05%MX1002", "0007"},
      {"RSB05%MW10%4", "0011"},
      {"RSS0105$MW10", "0011"},
      {"RSS0105%MW^&", "0011"},
      {"WSS0105%MX1011", "0011"},
      {"RSB05%MW1000", "0011"},
      {"Y03", "0090"},
      {"Y0A", "0190"},
      {"X0ARSS0105%MW10", "0290"},
      {"RSS0105%QW10", "1132"},
      {"WSS0105%FW100001", "0011"},
      {"RSB05%DW1041", "1232"},
      {"RSS0105%MW10000", "1234"},
      {"WSB06%DW00001AA15056F", "1234"},
      {"RSS0205%MW1005%MB10", "1332"},
      {"WSS0105%MW10AA%5", "1432"},
      {"RSS0106%MW192", "7132"},
      {"RSB06%MW19102", "7132"},
      {"RSS0105%DX10", "7132"},
  };
  for (const auto& [request, code] : refusals) {
    EXPECT_EQ(ask(plc, "<ENQ>01" + request + "<EOT>"),
              "<NAK>01" + request.substr(0, 3) + code + "<ETX>");
  }
}

TEST_F(K7ManualPlc, ChangesNothingOnARefusedWrite) {
  EXPECT_EQ(ask(plc, "<ENQ>01WSB06%MW1910211112222<EOT>"), "<NAK>01WSB7132<ETX>");
  EXPECT_EQ(plc.get(1, at("%MW191")), 0);
}

TEST_F(K7ManualPlc, IgnoresWhatIsNotForIt) {
  EXPECT_THAT(ask(plc, "<ENQ>02RST<EOT>"), IsEmpty());
  EXPECT_THAT(ask(plc, rss_ack.plain), IsEmpty());
  EXPECT_EQ(ask(plc, "junk<ENQ>20RS<ENQ>20WSS0106%mw10000e2<EOT>\n"), wss_ack.plain);
  plc.set_silent(0x20, true);
  EXPECT_THAT(ask(plc, wss_request.plain), IsEmpty());
}

TEST_F(K7ManualPlc, MeetsAWrongBccWithSilenceOrANak) {
  EXPECT_THAT(ask(plc, "<ENQ>20wSS0106%MW10000E2<EOT>81"), IsEmpty());
  sim::Plc strict{{.stations = {0x20}, .bad_checksum_code = 0x4252}};
  EXPECT_EQ(ask(strict, "<ENQ>20wSS0106%MW10000E2<EOT>81"), wss_nak.checked);
  EXPECT_EQ(strict.get(0x20, at("%MW100")), 0);
}

TEST_F(K7ManualPlc, KeepsMemoryButNoMonitorThroughAPowerCycle) {
  plc.set(1, at("%MW0"), 7);
  expect_answer(plc, x2_request, x2_ack);
  plc.power_cycle({});
  EXPECT_EQ(ask(plc, "<ENQ>01Y01<EOT>"), "<NAK>01Y010090<ETX>");
  EXPECT_EQ(plc.get(1, at("%MW0")), 7);
}

TEST_F(K7ManualPlc, OverlaysBitsAndBytesOnWordsButNotContacts) {
  plc.set(1, at("%MW1"), 0x1234);
  plc.set(1, at("%MX001F"), 1);
  plc.set(1, at("%TX3"), 1);
  const Values values{plc.get(1, at("%MW1")), plc.get(1, at("%MB2")), plc.get(1, at("%MB3")),
                      plc.get(1, at("%TX3")), plc.get(1, at("%TW0")), plc.get(1, at("%TW3"))};
  EXPECT_THAT(values, ElementsAre(0x9234, 0x34, 0x92, 1, 0, 0));
  EXPECT_THROW(plc.set(1, at("%MX0"), 2), Error);
  EXPECT_THROW(plc.set(1, at("%TX256"), 1), Error);
  EXPECT_THROW(plc.set(2, at("%MW0"), 1), Error);
}

}  // namespace
}  // namespace ptlink::k7
