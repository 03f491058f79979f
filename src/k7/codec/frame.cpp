#include "k7/codec/frame.hpp"

#include <algorithm>

#include "base/ascii.hpp"
#include "base/strings.hpp"
#include "k7/codec/fields.hpp"

namespace ptlink::k7 {
namespace {

/// ENQ, ACK and NAK, in the order of `Message::Kind`.
constexpr std::string_view headers = "\x05\x06\x15";
constexpr char eot = '\x04';
constexpr char etx = '\x03';

constexpr std::size_t command_position = 3;
constexpr std::size_t body_position = 6;

bool is_header(char byte) {
  return headers.find(byte) != std::string_view::npos;
}

bool is_filler(char byte) {
  return byte == ascii::cr || byte == '\n' || byte == ascii::xon || byte == ascii::xoff;
}

bool is_visible(char byte) {
  return byte >= '!' && byte <= '~';
}

char tail_of(Message::Kind kind) {
  return kind == Message::Kind::request ? eot : etx;
}

/// How many characters follow the tail. `frame` reaches past its command.
std::size_t bcc_size(std::string_view frame) {
  const char command = frame[command_position];
  return command >= 'a' && command <= 'z' ? digits_per_byte : 0;
}

}  // namespace

Opcode monitor_opcode(char command, int number) {
  const std::string digits = hex_field(static_cast<std::size_t>(number));
  return {.command = command, .selector = {digits[0], digits[1]}};
}

std::string to_string(const Opcode& opcode) {
  return {opcode.command, opcode.selector[0], opcode.selector[1]};
}

std::string encode(const Message& message) {
  std::string frame{headers[static_cast<std::size_t>(message.kind)]};
  frame += hex_field(static_cast<std::size_t>(message.station));
  frame += to_string(message.opcode);
  frame += message.body;
  frame += tail_of(message.kind);
  if (message.checksum) {
    frame[command_position] = static_cast<char>(message.opcode.command - 'A' + 'a');
    frame += hex_field(ascii::byte_sum(frame));
  }
  return frame;
}

bool is_whole_frame(std::string_view bytes) noexcept {
  if (bytes.size() <= body_position || !is_header(bytes.front())) {
    return false;
  }
  const std::size_t tail = bytes.size() - 1 - bcc_size(bytes);
  return tail >= body_position && (bytes[tail] == eot || bytes[tail] == etx);
}

std::optional<Message> decode_unchecked(std::string_view frame) {
  if (!is_whole_frame(frame)) {
    return std::nullopt;
  }
  const auto kind = static_cast<Message::Kind>(headers.find(frame.front()));
  const std::size_t tail = frame.size() - 1 - bcc_size(frame);
  const std::string text = to_upper(frame.substr(1, tail - 1));
  // A NUL, which a parity error leaves, would not change the sum.
  if (frame[tail] != tail_of(kind) || !std::ranges::all_of(text, is_visible)) {
    return std::nullopt;
  }

  std::string_view fields = text;
  const auto station = take_hex(fields);
  const std::string_view opcode = *take(fields, body_position - command_position);
  if (!station || opcode[0] < 'A' || opcode[0] > 'Z') {
    return std::nullopt;
  }
  if (std::string_view code = fields;
      kind == Message::Kind::nak && !(take_hex(code, nak_code_size) && code.empty())) {
    return std::nullopt;
  }
  return Message{.kind = kind,
                 .station = *station,
                 .opcode = {.command = opcode[0], .selector = {opcode[1], opcode[2]}},
                 .body = std::string{fields},
                 .checksum = bcc_size(frame) > 0};
}

std::optional<Message> decode(std::string_view frame) {
  auto message = decode_unchecked(frame);
  if (message && message->checksum) {
    const std::size_t summed = frame.size() - digits_per_byte;
    if (to_upper(frame.substr(summed)) != hex_field(ascii::byte_sum(frame.substr(0, summed)))) {
      return std::nullopt;
    }
  }
  return message;
}

std::optional<wire::Piece> FrameReader::next(std::string_view& input) {
  while (!input.empty()) {
    const char byte = input.front();
    if (busy() && is_header(byte)) {
      return flush();
    }
    input.remove_prefix(1);
    if (busy() || !is_filler(byte)) {
      buffer_[size_++] = byte;
    }
    if (is_whole_frame(held()) || size_ == buffer_.size()) {
      return flush();
    }
  }
  return std::nullopt;
}

std::optional<wire::Piece> FrameReader::flush() {
  if (!busy()) {
    return std::nullopt;
  }
  wire::Piece piece{.kind = wire::Piece::Kind::frame, .bytes = held()};
  size_ = 0;
  if (!is_whole_frame(piece.bytes)) {
    piece.kind =
        is_header(piece.bytes.front()) ? wire::Piece::Kind::fragment : wire::Piece::Kind::noise;
  }
  return piece;
}

}  // namespace ptlink::k7
