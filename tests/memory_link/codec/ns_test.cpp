// The NS series' dialect. No manual prints a whole frame, so these are built from its grammar.

#include <gmock/gmock.h>

#include <ptlink/protocol.hpp>

#include "memory_link/codec/both_ways.hpp"
#include "support/errors.hpp"
#include "support/frames.hpp"

namespace ptlink::wire {
namespace {

using test::framed;
using test::summed;

constexpr Dialect ns{.model = Model::ns};
constexpr Form no_sum{.checksum = false, .digits = Digits::fewest};
constexpr Form with_sum{.digits = Digits::fewest};
const Values six_bits{1, 0, 1, 0, 1, 1};
const Values nine_bits{1, 1, 1, 1, 1, 1, 1, 1, 1};

TEST(NsFrames, FixedRepliesAndErrors) {
  expect_message(framed("WM001F"), Ack::write_words, ns);
  expect_message(framed("WB0014"), Ack::write_bits, ns);
  expect_message(framed("FB0003"), Ack::fill_bits, ns);
  expect_message(framed("FM000E"), Ack::fill, ns);
  expect_message(framed("ER0113"), Refusal{1}, ns);
  expect_message(framed("ER0214"), Refusal{2}, ns);
  expect_message(framed("ER0315"), Refusal{3}, ns);
  expect_message(framed("ER0416"), Refusal{4}, ns);
  expect_message(framed("ER0517"), Refusal{5}, ns);
  expect_message(framed("ER1013"), Refusal{10}, ns);
  expect_message(framed("ER1215"), Refusal{12}, ns);
}

TEST(NsFrames, Bits) {
  expect_request(framed("WB0000A06AC"), Write{Area::bit, 10, six_bits}, no_sum, ns);
  expect_request(framed("WB1000A06ACA0"), Write{Area::bit, 10, six_bits}, {}, ns);
  expect_request(framed("WB903E8805"), Write{Area::bit, 1000, {1}}, {}, ns);
  expect_request(framed("WB1000009FF8D2"), Write{Area::bit, 0, nine_bits}, {}, ns);
  expect_request(framed("RB1000A0617"), Read{Area::bit, 10, 6}, {}, ns);
  expect_message(framed("RB000A06AC6A"), Data{Area::bit, 10, six_bits}, ns);
  expect_message(framed("RB000009FF80CC"), Data{Area::bit, 0, nine_bits}, ns);
  expect_request(framed("FB1000000FF1B1"), Fill{{0, 255}, 1, Area::bit}, {}, ns);
}

TEST(NsFrames, Words) {
  expect_request(framed("RM103E8122E"), Read{Area::word, 1000, 12}, {}, ns);
  expect_request(framed("RM0000000"), Read{Area::word, 0, 100}, no_sum, ns);
  expect_request(framed("RM97FFFFC"), Read{Area::word, 32767, 1}, {}, ns);
  expect_message(framed("RM03E803123,0,FFFF33"), Data{Area::word, 1000, {0x123, 0, 0xFFFF}}, ns);
  expect_request(framed("WM103E8022C06,4E931E"), Write{Area::word, 1000, {0x2C06, 0x4E93}}, {}, ns);
  expect_request(framed("WM303E801FFEF4A"), Write{Area::word, 1000, {0xFFEF}, WordOp::bit_and}, {},
                 ns);
  expect_request(framed("WM503E8011096"), Write{Area::word, 1000, {0x10}, WordOp::bit_or}, with_sum,
                 ns);
  expect_request(framed("WM603E8011"), Write{Area::word, 1000, {1}, WordOp::bit_xor}, no_sum, ns);
  expect_request(framed("WM803E8F321"), Write{Area::word, 1000, {0xF321}}, no_sum, ns);
  expect_request(framed("FM1000000FF123455"), Fill{{0, 255}, 0x1234}, {}, ns);
}

TEST(NsFrames, Notifications) {
  expect_message(framed("SM03E801105D"), MemoryEvent{1000, {0x10}}, ns);
  expect_message(framed("SM03E8024321,F765DB"), MemoryEvent{1000, {0x4321, 0xF765}}, ns);
  expect_message(framed("SB03E801122"), BitEvent{1000, true}, ns);
  expect_message(framed("SB03E801021"), BitEvent{1000, false}, ns);
}

TEST(NsFrames, TakeWhatTheManualLeavesOpen) {
  std::error_code error;
  EXPECT_EQ(decode_message(summed("SB03E80180"), ns, error), Message{(BitEvent{1000, true})});
  EXPECT_EQ(decode_message(summed("SB03E80100"), ns, error), Message{(BitEvent{1000, false})});
  expect_message(summed("ER0A"), Refusal{0x10A}, ns);
  EXPECT_THAT(make_error_code(TerminalError{0x10A}).message(), testing::HasSubstr("ER 0A"));
}

TEST(NsFrames, MalformedOnesAreNoMessages) {
  for (const char* body : {"RB000A06AD", "RB000A06A", "RB000009FF8", "RM7FFF021,2", "RM8000010",
                           "SB03E8021", "SB03E801", "SB03E801100", "ST010230130001", "PT00"}) {
    EXPECT_EQ(message_error(summed(body), ns), Errc::malformed_frame) << body;
  }
  EXPECT_EQ(message_error(summed("SB0030011")), Errc::malformed_frame);
  EXPECT_EQ(message_error(summed("RB1000010001")), Errc::malformed_frame);
}

TEST(NsFrames, RequestsDrawTheManualsErrors) {
  const std::vector<std::pair<std::string, int>> cases{
      {"RN80000", 1},   {"PT0", 1},         {"RR0", 1},          {"CB0", 1},
      {"SM0000011", 1}, {"RM800000", 2},    {"WB0000009FF", 2},  {"RM88000", 3},
      {"RM07FFF02", 3}, {"RM000001A", 3},   {"FB0000200011", 3}, {"FB0000000012", 3},
      {"RB20000", 4},   {"WM00000021,", 5}, {"WM80000G", 5},     {"RM90000FF", 10}};
  for (const auto& [body, code] : cases) {
    EXPECT_EQ(request_error(framed(body), ns), TerminalError{code}) << body;
  }
  EXPECT_EQ(request_error(framed("FB0000000011")), TerminalError::unknown_command);
}

TEST(NsFrames, NeitherDialectEncodesTheOthers) {
  using test::error_from;
  EXPECT_EQ(error_from([] { encode_request(Control::ping, ns); }).code(), Errc::not_supported);
  EXPECT_EQ(error_from([] { encode_request(Clear{Area::bit}, ns); }).code(), Errc::not_supported);
  EXPECT_EQ(error_from([] { encode_request(Fill{.area = Area::bit}); }).code(),
            Errc::not_supported);
  EXPECT_EQ(error_from([] { encode_message(BitEvent{}); }).code(), Errc::not_supported);
}

}  // namespace
}  // namespace ptlink::wire
