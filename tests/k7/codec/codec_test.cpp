#include <climits>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ptlink/k7/error.hpp>
#include <ptlink/k7/options.hpp>

#include "k7/codec/commands.hpp"
#include "k7/codec/frame.hpp"
#include "k7/codec/planned_request.hpp"
#include "k7/frames.hpp"

namespace ptlink::k7 {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Optional;
using testing::ThrowsMessage;

TEST(K7Address, ParsesEitherCaseAndAnyPadding) {
  EXPECT_EQ(parse_address("%MW100"), (Address{Area::m, Width::word, 100}));
  EXPECT_EQ(parse_address("%dw0000000000010"), (Address{Area::d, Width::word, 10}));
  EXPECT_EQ(parse_address("%Db2468"), (Address{Area::d, Width::byte, 2468}));
  EXPECT_EQ(parse_address("%MX001F"), (Address{Area::m, Width::bit, 31}));
  EXPECT_EQ(parse_address("%mx191f"), (Address{Area::m, Width::bit, 191 * 16 + 15}));
  EXPECT_EQ(parse_address("%PX10"), (Address{Area::p, Width::bit, 16}));
  EXPECT_EQ(parse_address("%KXA"), (Address{Area::k, Width::bit, 10}));
  EXPECT_EQ(parse_address("%TX10"), (Address{Area::t, Width::bit, 10}));
  EXPECT_EQ(parse_address("%CX255"), (Address{Area::c, Width::bit, 255}));
}

TEST(K7Address, PrintsWhatItParses) {
  for (const char* name :
       {"%MW100", "%LW0", "%FB7", "%SW99999999", "%MX001F", "%PX0000", "%TX31"}) {
    EXPECT_EQ(to_string(parse_address(name)), name);
  }
}

TEST(K7Address, NamesWhatIsWrong) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "as in %MW100"},
      {"MW100", "as in %MW100"},
      {"%MW", "as in %MW100"},
      {"%QW1", "one of P, M, K"},
      {"%M100", "X (bit), B (byte) or W (word)"},
      {"%MW1F", "must be decimal"},
      {"%MW-1", "must be decimal"},
      {"%TX1F", "must be decimal"},
      {"%MX1F0", "one hex digit"},
      {"%MX1G", "one hex digit"},
      {"%MW100000000", "too large"},
      {"%MX99999999999999999999999F", "too large"},
      {"%MW1\x1B[2J", R"("%MW1\e[2J")"},
  };
  for (const auto& [text, reason] : cases) {
    const auto parse = [&name = text] {
      parse_address(name);
    };
    EXPECT_THAT(parse, ThrowsMessage<Error>(HasSubstr(reason))) << text;
    std::error_code error;
    parse_address(text, error);
    EXPECT_EQ(error, ErrorKind::bad_input) << text;
  }
}

/// How many items each request of `command` holds. All must fit a frame, and so must their replies.
std::vector<int> split(const AnyCommand& command) {
  std::vector<int> counts;
  for (int done = 0; done < item_count(command); done += counts.back()) {
    const PlannedRequest request = next_request(command, done);
    const PlannedRequest longest = is_write(command) ? request : registration(0, request);
    EXPECT_LE(encode({.opcode = longest.opcode, .body = longest.body}).size(), 256);
    EXPECT_LE(max_reply_size(request), 256);
    counts.push_back(request.items);
  }
  return counts;
}

TEST(K7Split, FillsFramesWithoutOverfillingThem) {
  const Address distant = parse_address("%DW99000000");
  EXPECT_THAT(split(Read{.count = 121}), ElementsAre(60, 60, 1));
  EXPECT_THAT(split(Read{.first = parse_address("%DB0"), .count = 130}), ElementsAre(120, 10));
  EXPECT_THAT(split(Read{.first = parse_address("%MX5"), .count = 33}), ElementsAre(16, 16, 1));
  EXPECT_THAT(split(Write{.values = Values(120)}), ElementsAre(59, 59, 2));
  EXPECT_THAT(split(Write{.first = distant, .values = Values(60)}), ElementsAre(58, 2));
  EXPECT_THAT(split(ReadList{.addresses = std::vector(17, distant)}), ElementsAre(16, 1));
  EXPECT_THAT(split(WriteList{.items = std::vector(17, Assignment{})}), ElementsAre(16, 1));
  EXPECT_THAT(split(WriteList{.items = std::vector(17, Assignment{distant})}), ElementsAre(14, 3));
}

TEST(K7Split, KeepsOneWidthToARequest) {
  const Address bit = parse_address("%MX0");
  EXPECT_THAT(split(ReadList{.addresses = {{}, {}, bit, {}}}), ElementsAre(2, 1, 1));
}

TEST(K7Split, StepsFromBitFToTheNextWord) {
  const Write write{.first = parse_address("%MX009F"), .values = {1, 0}};
  EXPECT_EQ(next_request(write, 0).body, "0207%MX009F0107%MX010000");
  const Read contacts{.first = parse_address("%TX9"), .count = 2};
  EXPECT_EQ(next_request(contacts, 0).body, "0206%TX00906%TX010");
}

TEST(K7Check, RefusesWhatTheProtocolCannotSay) {
  const std::vector<std::pair<AnyCommand, std::string>> cases{
      {Read{.station = 256}, "no station 256"},
      {ReadStatus{.station = -1}, "no station -1"},
      {Read{.count = 0}, "at least 1"},
      {Read{.count = INT_MAX}, "past the last address"},
      {Read{.first = {.index = -1}}, "negative"},
      {Read{.first = {.area = static_cast<Area>(99)}}, "unknown"},
      {ReadList{}, "1 to"},
      {Write{}, "at least 1"},
      {Write{.first = parse_address("%MX000F"), .values = {1, 2}}, "2 does not fit %MX0010"},
      {WriteList{.items = {{parse_address("%DB1"), 256}}}, "256 does not fit %DB1"},
      {Monitor{.number = 10}, "no monitor 10"},
      {Monitor{.number = 8, .read = Read{.count = 121}}, "only 120 of the 121"},
      {Monitor{.read = ReadList{}}, "1 to"},
  };
  for (const auto& [command, reason] : cases) {
    const auto run = [&given = command] {
      check(given, {});
    };
    EXPECT_THAT(run, ThrowsMessage<Error>(HasSubstr(reason)));
  }
}

TEST(K7Check, LeavesDeviceRangesToThePlc) {
  EXPECT_NO_THROW(check(Read{.station = 255, .first = parse_address("%PW9999")}, {}));
  EXPECT_NO_THROW(check(Write{.first = parse_address("%FW0"), .values = {1}}, {}));
}

TEST(K7Reply, TellsTheBlockCountByLength) {
  const PlannedRequest byte{.layout = Layout::run, .width = Width::byte, .items = 1};
  EXPECT_THAT(decode_values(byte, "0101"), Optional(Values{1}));
  EXPECT_THAT(decode_values(byte, "010107"), Optional(Values{7}));
  EXPECT_FALSE(decode_values(byte, "020107"));
}

TEST(K7Reply, TakesNoOtherShape) {
  const PlannedRequest run = next_request(Read{.count = 2}, 0);
  for (const char* body :
       {"", "021234", "0212345678", "041234567G", "0412345678 ", "01041234567800"}) {
    EXPECT_FALSE(decode_values(run, body)) << body;
  }
  const PlannedRequest bit = next_request(Read{.first = parse_address("%MX0")}, 0);
  EXPECT_THAT(decode_values(bit, "010101"), Optional(Values{1}));
  for (const char* body : {"010102", "020101", "01020001", "0101"}) {
    EXPECT_FALSE(decode_values(bit, body)) << body;
  }
  EXPECT_FALSE(decode_values(next_request(Write{.values = {1}}, 0), "00"));
}

TEST(K7Frame, AcceptsLowerCaseDigits) {
  EXPECT_EQ(decode(bytes_of("<ACK>0arss0102a9f3<ETX>e8")),
            (Message{Message::Kind::ack, 10, read_blocks, "0102A9F3"}));
}

TEST(K7Frame, RefusesABrokenEnvelope) {
  for (const char* text :
       {"<ACK>01RSS<EOT>", "<ENQ>01RST<ETX>", "<ACK>0GRSS<ETX>", "<ACK>01RS<ETX>",
        "<NAK>01RSS113<ETX>", "<NAK>01RSS11320<ETX>", "<ACK>011SS<ETX>"}) {
    EXPECT_FALSE(decode(bytes_of(text))) << text;
  }
}

TEST(K7Frame, NoticesAnyOneChangedOrAddedByte) {
  const std::string sound = bytes_of("<ACK>20rSS0102A9F3<ETX>39");
  for (std::size_t position = 0; position < sound.size(); ++position) {
    for (int value = 0; value < 256; ++value) {
      std::string changed = sound;
      changed[position] = static_cast<char>(value);
      EXPECT_EQ(decode(changed).has_value(), changed == sound) << text_of(changed);
      const std::string longer = std::string{sound}.insert(position, 1, static_cast<char>(value));
      EXPECT_FALSE(decode(longer)) << text_of(longer);
    }
  }
}

std::vector<std::string> pieces_of(std::string_view stream, std::size_t chunk_size) {
  constexpr std::array kinds{"frame ", "fragment ", "noise "};
  std::vector<std::string> pieces;
  FrameReader reader;
  for (std::size_t start = 0; start < stream.size(); start += chunk_size) {
    std::string_view chunk = stream.substr(start, chunk_size);
    while (const auto piece = reader.next(chunk)) {
      pieces.push_back(kinds.at(static_cast<std::size_t>(piece->kind)) + text_of(piece->bytes));
    }
  }
  return pieces;
}

TEST(K7FrameReader, CutsTheSamePiecesInAnyChunking) {
  const std::string stream =
      bytes_of("xy<ACK>01wSS<ETX>87\r\n<ACK>01wSS<ETX>8<NAK>01WSB2232<ETX><ENQ>01y01<EOT>44");
  for (std::size_t size = 1; size <= stream.size(); ++size) {
    EXPECT_THAT(pieces_of(stream, size),
                ElementsAre("noise xy", "frame <ACK>01wSS<ETX>87", "fragment <ACK>01wSS<ETX>8",
                            "frame <NAK>01WSB2232<ETX>", "frame <ENQ>01y01<EOT>44"));
  }
}

TEST(K7FrameReader, TakesAReplyOf64WordsButNoEndlessOne) {
  const std::string reply =
      encode({Message::Kind::ack, 0, read_run, "0180" + std::string(256, '0')});
  EXPECT_THAT(pieces_of(reply, 1), ElementsAre("frame " + text_of(reply)));
  EXPECT_THAT(pieces_of(bytes_of("<ACK>") + std::string(800, '0'), 100),
              ElementsAre(testing::StartsWith("fragment"), testing::StartsWith("noise")));
}

TEST(K7Error, PassesOnEveryCodeAsARefusal) {
  for (const int code : {0x0000, 0x0001, 0x4252, 0x7132, 0xFFFF}) {
    const std::error_code error = static_cast<PlcError>(code);
    EXPECT_TRUE(error);
    EXPECT_EQ(error, ErrorKind::refused);
    EXPECT_NE(error, ErrorKind::no_link);
    EXPECT_EQ(nak_code(error), code);
  }
  EXPECT_FALSE(nak_code(Errc::no_answer));
  EXPECT_FALSE(nak_code({}));
}

TEST(K7Error, NamesOnlyTheCodesThatAManualExplains) {
  EXPECT_EQ(make_error_code(PlcError::too_many_blocks).message(),
            "the PLC answered NAK 0003 (on an XGT: too many blocks)");
  EXPECT_EQ(make_error_code(PlcError{0x2232}).message(),
            "the PLC answered NAK 2232 (look it up in the PLC's manual)");
  EXPECT_THAT(make_error_code(PlcError{}).message(), HasSubstr("NAK 0000"));
}

TEST(K7Status, DecodesBesideTheRawBytes) {
  const Status::Bytes bytes{0, 0, 0, 0, 0x41, 0x12, 0, 0xF2, 0, 0x02, 0xAB};
  EXPECT_EQ(decode_status(bytes), (Status{.bytes = bytes,
                                          .cpu_type = 0x41,
                                          .cpu = "K80S",
                                          .version_major = 1,
                                          .version_minor = 2,
                                          .mode = Mode::stop,
                                          .remote_connection = true}));
}

TEST(K7Status, ReadsTheModeAsEachCpuCodesIt) {
  EXPECT_EQ(decode_status({0, 0, 0, 0, 0x41, 0, 0, 4}).mode, Mode::pause);
  EXPECT_EQ(decode_status({0, 0, 0, 0, 0x42, 0, 0, 4}).mode, Mode::run);
  EXPECT_EQ(decode_status({0, 0, 0, 0, 0x41, 0, 0, 3}).mode, Mode::unknown);
  EXPECT_EQ(decode_status({0, 0, 0, 0, 0x99}).cpu, "");
}

TEST(K7Status, PrintsAsOneLine) {
  const Status status{.cpu = "K80S", .version_major = 1, .version_minor = 2, .mode = Mode::run};
  EXPECT_EQ(testing::PrintToString(status), "K80S version 1.2, mode run");
  EXPECT_EQ(to_string(Status{.cpu_type = 0x7A}), "CPU type 0x7A version 0.0, mode unknown");
}

}  // namespace
}  // namespace ptlink::k7
