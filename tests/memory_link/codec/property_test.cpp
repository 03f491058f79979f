#include <random>

#include <gmock/gmock.h>

#include <ptlink/protocol.hpp>

#include "support/frames.hpp"

namespace ptlink::wire {
namespace {

class CodecProperty : public testing::Test {
 protected:
  int between(int least, int most) { return std::uniform_int_distribution{least, most}(random_); }
  bool coin() { return between(0, 1) == 1; }

  // Every width is as likely as every other.
  std::uint32_t value(int bits) {
    return static_cast<std::uint32_t>(random_() >> (64 - between(1, bits)));
  }
  std::uint16_t word() { return static_cast<std::uint16_t>(value(16)); }

  Data data() {
    const std::array areas{Area::word, Area::numeral, Area::bit};
    const std::array bits{16, 32, 1};
    const auto choice = static_cast<std::size_t>(between(0, 2));
    Data result{.area = areas.at(choice)};
    const int count = coin() ? 1 : between(1, max_frame_count(result.area));
    result.first = between(0, readable_count(Model::nt31, result.area) - count);
    while (std::ssize(result.values) < count) {
      result.values.push_back(value(bits.at(choice)));
    }
    return result;
  }

  std::string text(int length) {
    std::string bytes;
    while (std::ssize(bytes) < length) {
      const auto byte = static_cast<char>(between(0, 255));
      bytes += byte == '\x1B' || byte == '\r' ? ' ' : byte;
    }
    return bytes;
  }

  Request numeric_write() {
    if (between(0, 4) == 0) {
      return Fill{{between(0, 499), between(500, 9999)}, word()};
    }
    const Data items = data();
    const auto op = static_cast<WordOp>(items.area == Area::word ? between(0, 3) : 0);
    return Write{items.area, items.first, items.values, op};
  }

  Request request() {
    const auto area = static_cast<Area>(between(0, 3));
    switch (between(0, 4)) {
      case 0:
        return Read{area, between(0, 900), between(1, max_read_count(area))};
      case 1:
        return WriteText{between(0, 499), text(between(1, 40))};
      case 2:
        return Clear{static_cast<Area>(between(1, 3)), Range{between(0, 9), between(9, 499)}};
      case 3:
        return static_cast<Control>(between(0, 3));
      default:
        return numeric_write();
    }
  }

  Message numeric_message() {
    switch (between(0, 6)) {
      case 0:
        return TouchEvent{between(0, 9999), word(), word()};
      case 1:
        return NumeralEvent{between(0, 1999), {value(32)}};
      case 2:
        return SystemEvent{between(0, 9997), {word(), word(), word()}};
      case 3:
        return MemoryEvent{between(0, 9999), {word()}};
      case 4:
        return static_cast<Ack>(between(0, 9));
      case 5:
        return Refusal{between(0, 99)};
      default:
        return data();
    }
  }

 private:
  std::mt19937_64 random_{1};
};

TEST_F(CodecProperty, RequestsSurviveARoundTrip) {
  for (int round = 0; round < 5000; ++round) {
    const Request original = request();
    const Dialect dialect{.strings = static_cast<StringCoding>(between(0, 1))};
    const Form form{coin(), coin(), static_cast<Digits>(between(0, 2))};
    const Frame frame = encode_request(original, dialect, form);
    std::error_code error;
    ASSERT_TRUE(decode_request(frame.bytes(), dialect, error) == original)
        << escape_bytes(frame.bytes());
  }
}

TEST_F(CodecProperty, MessagesSurviveARoundTrip) {
  for (int round = 0; round < 2000; ++round) {
    const std::string bytes = text(between(1, 40));
    const Dialect dialect{.strings = static_cast<StringCoding>(between(0, 1))};
    for (const Message& original :
         {numeric_message(), Message{Text{between(0, 1999), bytes}}, Message{Comment{text(28)}},
          Message{StringEvent{7, decode_text(trim_padding(bytes), Charset::latin1), bytes}}}) {
      const Frame frame = encode_message(original, dialect);
      std::error_code error;
      ASSERT_TRUE(decode_message(frame.bytes(), dialect, error) == original)
          << escape_bytes(frame.bytes());
    }
  }
}

TEST_F(CodecProperty, ANulAnywhereSpoilsANumericMessage) {
  for (int round = 0; round < 300; ++round) {
    const std::string frame{encode_message(numeric_message()).bytes()};
    for (std::size_t place = 1; place < frame.size(); ++place) {
      const std::string damaged = std::string{frame}.insert(place, 1, '\0');
      std::error_code error;
      ASSERT_FALSE(decode_message(damaged, {}, error)) << escape_bytes(damaged);
    }
  }
}

TEST_F(CodecProperty, NoOtherModeDigitMakesALegalWrite) {
  for (int round = 0; round < 3000; ++round) {
    const std::string frame{encode_request(numeric_write()).bytes()};
    for (char digit = '0'; digit <= '9'; ++digit) {
      std::string damaged = frame;
      damaged[3] = digit;
      std::error_code error;
      ASSERT_EQ(decode_request(damaged, {}, error).has_value(), damaged == frame)
          << escape_bytes(damaged);
    }
  }
}

using Pieces = std::vector<std::pair<Piece::Kind, std::string>>;

Pieces read_in_chunks(std::string_view stream, std::size_t chunk_size) {
  FrameReader reader;
  Pieces pieces;
  for (std::size_t start = 0; start < stream.size(); start += chunk_size) {
    std::string_view chunk = stream.substr(start, chunk_size);
    while (const auto piece = reader.next(chunk)) {
      pieces.emplace_back(piece->kind, piece->bytes);
    }
  }
  if (const auto piece = reader.flush()) {
    pieces.emplace_back(piece->kind, piece->bytes);
  }
  return pieces;
}

TEST(FrameReader, GivesTheSamePiecesInAnyChunking) {
  const std::string ack = test::framed("WM001F");
  const std::string longest = test::framed(std::string(260, 'A'));
  const std::string endless = "\x1B" + std::string(261, 'B');
  const std::string stream =
      "junk" + ack + "\n\x11\x13" + "\x1BRM00" + longest + endless + "BB\r" + ack + "\x1BS";
  const Pieces expected{{Piece::Kind::noise, "junk"},        {Piece::Kind::frame, ack},
                        {Piece::Kind::fragment, "\x1BRM00"}, {Piece::Kind::frame, longest},
                        {Piece::Kind::fragment, endless},    {Piece::Kind::noise, "BB\r"},
                        {Piece::Kind::frame, ack},           {Piece::Kind::fragment, "\x1BS"}};
  for (std::size_t chunk_size = 1; chunk_size <= stream.size(); ++chunk_size) {
    ASSERT_EQ(read_in_chunks(stream, chunk_size), expected) << chunk_size;
  }
}

}  // namespace
}  // namespace ptlink::wire
