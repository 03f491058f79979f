#include <gtest/gtest.h>

#include <ptlink/transfer/codec.hpp>

#include "support/errors.hpp"
#include "support/frames.hpp"
#include "transfer/samples.hpp"

namespace ptlink::transfer::wire {
namespace {

using test::framed;

std::error_code failure_of(const std::string& frame) {
  std::error_code error;
  EXPECT_FALSE(decode_message(frame, error));
  return error;
}

void expect_both_ways(const Message& message, const std::string& frame) {
  std::error_code error = Errc::echo;
  EXPECT_EQ(encode_message(message), frame);
  EXPECT_EQ(decode_message(frame, error), message) << frame;
  EXPECT_FALSE(error);
}

TEST(TransferCodec, FramesPrintedInTheManual) {
  expect_both_ways(Enter{}, "\x1Bx");
  expect_both_ways(End{}, framed("y87"));
  expect_both_ways(Ack{}, framed("}83"));
  expect_both_ways(RequestScreen{.model = Model::nt600m, .number = 762}, framed("s02FAA4"));
}

TEST(TransferCodec, FramesComputedByTheManualsRule) {
  expect_both_ways(RequestScreen{.model = Model::nt20m}, framed("s002D"));
  expect_both_ways(RequestScreen{.model = Model::nt600m}, framed("s0000CD"));
  expect_both_ways(RequestData{DataType::system_memory}, framed("u05B"));
  expect_both_ways(RequestData{DataType::memory_tables}, framed("u15A"));
  expect_both_ways(RequestData{DataType::marks}, framed("u259"));
  expect_both_ways(RequestData{DataType::history_by_time}, framed("u457"));
  expect_both_ways(RequestData{DataType::history_by_frequency}, framed("u556"));
  expect_both_ways(AnnounceData{DataType::system_memory}, framed("t05C"));
  expect_both_ways(AnnounceData{DataType::memory_tables}, framed("t15B"));
  expect_both_ways(AnnounceData{DataType::marks}, framed("t25A"));
  expect_both_ways(AnnounceData{DataType::history_by_time}, framed("t458"));
  expect_both_ways(AnnounceData{DataType::history_by_frequency}, framed("t557"));
  expect_both_ways(AnnounceScreen{Model::nt20m, 250, 300}, framed("rFA012C31"));
  expect_both_ways(AnnounceScreen{Model::nt600m, 1000, 3}, framed("r03E80003EB"));
  expect_both_ways(Packet{{0x5A, 0x00}}, framed("z025A004E"));
}

TEST(TransferCodec, TheLargestPacketFills255Characters) {
  const std::string frame = encode_message(Packet{Bytes(124, 0xFF)});
  EXPECT_EQ(frame, test::negated("z7C" + std::string(248, 'F')));
  EXPECT_EQ(frame.size(), 255U);
}

TEST(TransferCodec, EveryRefusalHasANameOnEightAndSevenBitLines) {
  struct Row {
    TerminalError refusal;
    std::string name;
    std::string sum_of_8_bits;
    std::string sum_of_7_bits;
  };
  for (const Row& row : std::vector<Row>{
           {TerminalError::memory_full, "F0 (memory full)", "92", "12"},
           {TerminalError::command_error_1, "F1 (command error 1)", "91", "11"},
           {TerminalError::command_error_2, "F2 (command error 2)", "90", "10"},
           {TerminalError::interrupted, "F3 (processing interrupted)", "8F", "0F"},
           {TerminalError::checksum_mismatch, "F4 (checksum mismatch)", "8E", "0E"},
           {TerminalError::memory_fault, "F9 (screen data memory fault)", "89", "09"},
           {TerminalError{0xF7}, "F7 (undocumented code)", "8B", "0B"},
       }) {
    const int code = static_cast<int>(row.refusal);
    const std::string eight{'~', static_cast<char>(code)};
    const std::string seven{'~', static_cast<char>(code - 0x80)};
    const Message message = Refusal{row.refusal};
    expect_both_ways(message, framed(eight + row.sum_of_8_bits));
    std::error_code error;
    EXPECT_EQ(decode_message(framed(seven + row.sum_of_8_bits), error), message);
    EXPECT_EQ(decode_message(framed(seven + row.sum_of_7_bits), error), message);
    EXPECT_EQ(failure_of(framed(eight + row.sum_of_7_bits)), Errc::bad_checksum);
    EXPECT_EQ(make_error_code(row.refusal).message(), "the terminal refused with " + row.name);
    EXPECT_EQ(make_error_code(row.refusal), ErrorKind::refused);
  }
}

TEST(TransferCodec, RejectsMemoryLinksChecksum) {
  EXPECT_EQ(failure_of(test::summed("y")), Errc::bad_checksum);
  EXPECT_EQ(failure_of(framed("y6C")), Errc::bad_checksum);  // Negated, but with ESC.
}

TEST(TransferCodec, RejectsBadFieldsUnderAGoodChecksum) {
  const std::string too_long = "z7E" + std::string(252, '0');
  for (const std::string& body :
       std::vector<std::string>{"x",       "y0",        "}0",
                                "s",       "s1",        "s001",
                                "sFB",     "s03E9",     "sfa",
                                "u",       "u3",        "u00",
                                "t6",      "r000001",   "r01001",
                                "rFB0001", "z",         "z00",
                                "z0200",   "z02000000", "z02000",
                                "z02a000", too_long,    "~",
                                "~pp",     "q",         std::string{"z0200"} + '\0' + "00"}) {
    EXPECT_EQ(failure_of(test::negated(body)), Errc::malformed_frame) << body;
  }
  for (const std::string& frame : std::vector<std::string>{"", "\x1B", "\x1By87", "y87\r"}) {
    EXPECT_EQ(failure_of(frame), Errc::malformed_frame);
  }
}

TEST(TransferCodec, NoSingleBitFlipInAPacketPasses) {
  const std::string frame = encode_message(Packet{test::sample_bytes(20, 1)});
  for (std::size_t place = 0; place < frame.size(); ++place) {
    for (int bit = 0; bit < 8; ++bit) {
      std::string damaged = frame;
      damaged[place] = static_cast<char>(damaged[place] ^ (1 << bit));
      EXPECT_TRUE(failure_of(damaged));
    }
  }
}

TEST(TransferCodec, EncodesNothingIllegal) {
  for (const Message& message : std::vector<Message>{
           Packet{}, Packet{Bytes(3)}, Packet{Bytes(126)}, RequestScreen{Model::nt20m, 251},
           RequestScreen{Model::nt600m, -1}, AnnounceScreen{Model::nt20m, 0, 2},
           AnnounceScreen{Model::nt600m, 1, 0x10000}, RequestData{DataType{3}},
           AnnounceData{DataType{6}}, Refusal{TerminalError{0x0D}}}) {
    EXPECT_EQ(test::error_from([&] { encode_message(message); }).code(), Errc::out_of_range);
  }
}

}  // namespace
}  // namespace ptlink::transfer::wire
