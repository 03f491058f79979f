#include <gmock/gmock.h>

#include <ptlink/protocol.hpp>

#include "memory_link/codec/both_ways.hpp"
#include "support/errors.hpp"
#include "support/frames.hpp"

namespace ptlink::wire {
namespace {

using namespace std::string_literals;
using test::error_from;
using test::framed;
using test::summed;

Values bits_on(int first, int last, const std::vector<int>& on) {
  Values bits;
  for (int entry = first; entry <= last; ++entry) {
    bits.push_back(static_cast<std::uint32_t>(std::ranges::count(on, entry)));
  }
  return bits;
}

TEST(ManualFrames, Requests) {
  expect_request(framed("RM0001002"), Read{Area::word, 10, 2}, {.checksum = false});
  expect_request(framed("RN101239924"), Read{Area::numeral, 123, 99});
  expect_request(framed("WN80142000004B0"), Write{Area::numeral, 142, {1200}},
                 {.checksum = false, .digits = Digits::full});
  expect_request(framed("RM80012"), Read{Area::word, 12, 1}, {.checksum = false},
                 {.model = Model::nt620});
}

TEST(ManualFrames, Replies) {
  expect_message(framed("RM001002123,800067"), Data{Area::word, 10, {0x123, 0x8000}});
  expect_message(framed("PT001F"), Ack::ping);
  expect_message(framed("WM001F"), Ack::write_words);
  expect_message(framed("WN0020"), Ack::write_numerals);
  expect_message(framed("WS0025"), Ack::write_string);
  expect_message(framed("WB0014"), Ack::write_bits);
  expect_message(framed("FM000E"), Ack::fill);
  expect_message(framed("CN000C"), Ack::clear_numerals);
  expect_message(framed("CS0011"), Ack::clear_strings);
  expect_message(framed("CB0000"), Ack::clear_bits);
  expect_message(framed("MC000B"), Ack::transmit_mode);
}

TEST(ManualFrames, Notifications) {
  expect_message(framed("ST0102301300010D"), TouchEvent{102, 0x3013, 1});
  expect_message(framed("SN0142000000F019"), NumeralEvent{142, {240}});
  expect_message(framed("SN01500003000005"), NumeralEvent{150, {0x30000}});
  expect_message(framed("SS0210OMRON0F"), StringEvent{210, "OMRON", "OMRON"});
  expect_message(framed("PM0100011540"), SystemEvent{100, {21}});
  expect_message(framed("PM0111018080AC"), SystemEvent{111, {0x8080}});
  expect_message(framed("PM01200310,118,639A"), SystemEvent{120, {16, 280, 99}});
  expect_message(framed("PM01200310,A0,6371"), SystemEvent{120, {16, 160, 99}});
}

TEST(ManualFrames, OnlyTheNt620SendsPmWithoutCommas) {
  const std::string frame = framed("PM01000300310000900029");
  const Dialect nt620{.model = Model::nt620};
  const SystemEvent event{100, {0x31, 0, 0x9000}};
  expect_message(frame, event, nt620);
  EXPECT_EQ(message_error(frame), Errc::malformed_frame);

  std::error_code error;
  EXPECT_TRUE(decode_message(summed("PM01000331,0,9000"), nt620, error) == Message{event});
}

TEST(ManualFrames, BitPacking) {
  expect_message(summed("RB002318175B,0001"),
                 Data{Area::bit, 23, bits_on(23, 40, {23, 24, 26, 27, 29, 31, 32, 33, 35, 39})});
  expect_request(
      summed("WB1005120B643,000F"),
      Write{Area::bit, 51, bits_on(51, 70, {51, 52, 57, 60, 61, 63, 64, 66, 67, 68, 69, 70})});
}

TEST(Codec, EveryRequest) {
  expect_request(summed("RM1990000"), Read{Area::word, 9900, 100});
  expect_request(summed("RM1000701"), Read{Area::word, 7, 1}, {.short_form = false});
  expect_request(summed("RN91999"), Read{Area::numeral, 1999, 1});
  expect_request(summed("RS1198020"), Read{Area::string, 1980, 20});
  expect_request(summed("RB1090000"), Read{Area::bit, 900, 100});
  expect_request(summed("WM1001002123,8000"), Write{Area::word, 10, {0x123, 0x8000}});
  expect_request(summed("WM900101234"), Write{Area::word, 10, {0x1234}});
  expect_request(summed("WM30010011234"), Write{Area::word, 10, {0x1234}, WordOp::bit_and});
  expect_request(summed("WM50010011234"), Write{Area::word, 10, {0x1234}, WordOp::bit_or});
  expect_request(summed("WM70010011234"), Write{Area::word, 10, {0x1234}, WordOp::bit_xor});
  expect_request(summed("WN10001020,FFFFFFFF"), Write{Area::numeral, 1, {0, 0xFFFFFFFF}});
  expect_request(summed("WB900050001"), Write{Area::bit, 5, {1}});
  expect_request(summed("WS10499a,b"), WriteText{499, "a,b"});
  expect_request(summed("WS100031B0D"), WriteText{3, "\x1B\r"}, {}, {.strings = StringCoding::hex});
  expect_request(summed("FM100009999ABCD"), Fill{{0, 9999}, 0xABCD});
  expect_request(summed("CN100050009"), Clear{Area::numeral, Range{5, 9}});
  expect_request(summed("CS1"), Clear{Area::string});
  expect_request(framed("CB000000999"), Clear{Area::bit, Range{0, 999}}, {.checksum = false});
  expect_request(summed("FR1"), Control::read_comment);
  expect_request(summed("PT1"), Control::ping);
  expect_request(summed("MC100"), Control::transmit_mode);
  expect_request(summed("RR1"), Control::repeat);
}

TEST(Codec, OtherMessages) {
  const std::string comment = "Line 4 filler               ";
  expect_message(summed("FR" + comment), Comment{comment});
  expect_message(summed("RN0007020,FFFFFFFF"), Data{Area::numeral, 7, {0, 0xFFFFFFFF}});
  expect_message(summed("RS1999F\xFCll "), Text{1999, "F\xFCll "});
  expect_message(summed("RS00014142"), Text{1, "AB"}, {.strings = StringCoding::hex});
  expect_message(summed("SM0200020,FFFF"), MemoryEvent{200, {0, 0xFFFF}});
  expect_message(summed("SS0001\x81  "), StringEvent{1, "ü", "\x81  "},
                 {.charset = Charset::cp437});
}

TEST(Codec, Refusals) {
  const std::vector<std::pair<int, std::string>> frames{
      {1, "ER0113"}, {2, "ER0214"},  {3, "ER0315"},  {4, "ER0416"}, {5, "ER0517"},
      {6, "ER0618"}, {10, "ER1013"}, {11, "ER1114"}, {42, "ER4218"}};
  for (const auto& [code, body] : frames) {
    expect_message(framed(body), Refusal{code});
  }
  std::error_code error;
  EXPECT_TRUE(decode_message(framed("MC100C"), {}, error) == Message{Refusal{10}});
}

TEST(Codec, GuardsTheLastValueAgainstALostChecksumFlag) {
  expect_request(summed("WM90010005"), Write{Area::word, 10, {5}});
  expect_request(summed("WM900100015"), Write{Area::word, 10, {0x15}});
  expect_request(summed("WM10010021,002"), Write{Area::word, 10, {1, 2}});
  expect_request(summed("WN9014200004B0"), Write{Area::numeral, 142, {1200}});
  expect_request(summed("FM100010002000"), Fill{{1, 2}, 0});
  expect_request(summed("WM900105"), Write{Area::word, 10, {5}}, {.digits = Digits::fewest});
}

TEST(Codec, NamesWhatATerminalWouldRefuse) {
  const std::vector<std::pair<std::string, TerminalError>> cases{
      {framed("XX0"), TerminalError::unknown_command},
      {framed("CM0"), TerminalError::unknown_command},
      {framed(""), TerminalError::wrong_length},
      {framed("RM"), TerminalError::wrong_length},
      {framed("RM00010023"), TerminalError::wrong_length},
      {framed("RM00010"), TerminalError::wrong_length},
      {framed("CN00001"), TerminalError::wrong_length},
      {framed("WM00010021"), TerminalError::wrong_length},
      {framed("WM00010011,2"), TerminalError::wrong_length},
      {framed("WS00001" + std::string(41, 'x')), TerminalError::wrong_length},
      {framed("RM0999902"), TerminalError::out_of_range},
      {framed("WS00500x"), TerminalError::out_of_range},
      {framed("FM0000900051"), TerminalError::out_of_range},
      {framed("RM2001002"), TerminalError::illegal_mode},
      {framed("WN40010011"), TerminalError::illegal_mode},
      {framed("WS80001x"), TerminalError::illegal_mode},
      {framed("PTx"), TerminalError::illegal_mode},
      {framed("RM000A002"), TerminalError::bad_format},
      {framed("RS0000021"), TerminalError::bad_format},
      {framed("WM00010011,"), TerminalError::bad_format},
      {framed("WM8001012345"), TerminalError::bad_format},
      {framed("MC001"), TerminalError::bad_format},
      {framed("RN101239925"), TerminalError::checksum_mismatch}};
  for (const auto& [frame, cause] : cases) {
    EXPECT_EQ(request_error(frame), cause) << escape_bytes(frame);
  }
  EXPECT_EQ(request_error(framed("RN81000"), {.model = Model::nt620}), TerminalError::out_of_range);
}

TEST(Codec, RejectsMalformedMessagesWhoseChecksumIsRight) {
  for (const std::string& body :
       {"RM0010021"s, "RM0010011,2"s, "RM00100112345"s, "RM001001"s, "RM0010021,"s, "RM001001ab"s,
        "RM9999021,2"s, "RM0010011\0"s, "RN2000011"s, "RB0000010003"s, "RB000001001"s, "RS001"s,
        "ST0102301300011"s, "SN0142F0"s, "WM01"s, "WM0\0"s, "ER1"s, "FRshort"s, "ZZ00"s}) {
    EXPECT_EQ(message_error(summed(body)), Errc::malformed_frame) << escape_bytes(body);
  }
  EXPECT_EQ(message_error(framed("WM001E")), Errc::bad_checksum);
  EXPECT_EQ(message_error(""), Errc::malformed_frame);
}

TEST(Codec, RefusesToEncodeWhatNoFrameCanSay) {
  const auto code_of = [](const Request& request, Model model = Model::nt31) {
    return error_from([&] { encode_request(request, {.model = model}); }).code();
  };
  EXPECT_EQ(code_of(Read{Area::word, 0, 101}), Errc::out_of_range);
  EXPECT_EQ(code_of(Read{Area::word, -1, 1}), Errc::out_of_range);
  EXPECT_EQ(code_of(Read{Area::string, 0, 21}), Errc::out_of_range);
  EXPECT_EQ(code_of(Write{Area::word, 0, {}}), Errc::out_of_range);
  EXPECT_EQ(code_of(Write{Area::word, 0, bits_on(0, 50, {})}), Errc::out_of_range);
  EXPECT_EQ(code_of(Write{Area::word, 0, {0x10000}}), Errc::invalid_argument);
  EXPECT_EQ(code_of(Write{Area::bit, 0, {2}}), Errc::invalid_argument);
  EXPECT_EQ(code_of(Write{Area::numeral, 0, {1}, WordOp::bit_xor}), Errc::invalid_argument);
  EXPECT_EQ(code_of(WriteText{0, "a\rb"}), Errc::text_has_delimiter);
  EXPECT_EQ(code_of(WriteText{0, std::string(41, 'x')}), Errc::text_too_long);
  EXPECT_EQ(code_of(WriteText{256, "x"}, Model::nt620), Errc::out_of_range);
  EXPECT_EQ(code_of(Fill{{5, 4}, 0}), Errc::out_of_range);
  EXPECT_EQ(code_of(Clear{Area::word}), Errc::invalid_argument);
}

}  // namespace
}  // namespace ptlink::wire
