#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>
#include <ptlink/transfer/codec.hpp>

#include "base/ascii.hpp"
#include "base/overloaded.hpp"
#include "transfer/codec/layout.hpp"

namespace ptlink::transfer::wire {
namespace {

constexpr std::size_t sum_digits = 2;
constexpr std::size_t count_digits = 2;
constexpr std::size_t length_digits = 4;
constexpr unsigned bit_7 = 0x80;
constexpr std::size_t max_code = 0xFF;

std::size_t screen_digits(Model model) {
  return model == Model::nt20m ? 2 : 4;
}

// Unlike memory link's, it leaves ESC out and is negated.
std::uint8_t checksum(std::string_view body) {
  return static_cast<std::uint8_t>(-ascii::byte_sum(body));
}

bool is_known(DataType type) {
  return item_kind(type) || type == DataType::history_by_time ||
         type == DataType::history_by_frequency;
}

void require(bool legal, const Message& message) {
  if (!legal) {
    throw Error{Errc::out_of_range, fmt::format("no frame can say \"{}\"", to_string(message))};
  }
}

// What stands between ESC and the checksum.
struct BodyWriter {
  std::string operator()(Enter /*frame*/) const { return "x"; }
  std::string operator()(End /*frame*/) const { return "y"; }
  std::string operator()(Ack /*frame*/) const { return "}"; }

  std::string operator()(RequestScreen frame) const {
    require(frame.number >= all_screens && frame.number <= last_screen(frame.model), frame);
    return fmt::format("s{:0{}X}", frame.number, screen_digits(frame.model));
  }

  std::string operator()(RequestData frame) const {
    require(is_known(frame.type), frame);
    return fmt::format("u{}", static_cast<int>(frame.type));
  }

  std::string operator()(AnnounceScreen frame) const {
    check_screen_number(frame.number, frame.model);
    require(frame.length <= max_item_size, frame);
    return fmt::format("r{:0{}X}{:04X}", frame.number, screen_digits(frame.model), frame.length);
  }

  std::string operator()(AnnounceData frame) const {
    require(is_known(frame.type), frame);
    return fmt::format("t{}", static_cast<int>(frame.type));
  }

  std::string operator()(const Packet& frame) const {
    const std::size_t size = frame.bytes.size();
    require(size > 0 && size <= max_packet_size && size == padded_size(size), frame);
    return fmt::format("z{:02X}{}", size, to_hex(frame.bytes));
  }

  std::string operator()(Refusal frame) const {
    const auto code = static_cast<std::size_t>(frame.reason);
    require(code >= bit_7 && code <= max_code, frame);
    return {'~', static_cast<char>(code)};
  }
};

std::optional<RequestScreen> parse_screen(std::string_view field) {
  for (const Model model : {Model::nt20m, Model::nt600m}) {
    const auto number =
        field.size() == screen_digits(model) ? ascii::parse_hex(field) : std::nullopt;
    if (number && static_cast<int>(*number) <= last_screen(model)) {
      return RequestScreen{.model = model, .number = static_cast<int>(*number)};
    }
  }
  return std::nullopt;
}

std::optional<Message> parse_screen_announcement(std::string_view fields) {
  if (fields.size() <= length_digits) {
    return std::nullopt;
  }
  const std::size_t split = fields.size() - length_digits;
  const auto screen = parse_screen(fields.substr(0, split));
  const auto length = ascii::parse_hex(fields.substr(split));
  if (!screen || screen->number == all_screens || !length) {
    return std::nullopt;
  }
  return AnnounceScreen{.model = screen->model, .number = screen->number, .length = *length};
}

template <typename Frame>
std::optional<Message> parse_type(std::string_view field) {
  const auto digit = field.size() == 1 ? ascii::parse_decimal(field) : std::nullopt;
  if (!digit || !is_known(static_cast<DataType>(*digit))) {
    return std::nullopt;
  }
  return Frame{.type = static_cast<DataType>(*digit)};
}

std::optional<Message> parse_packet(std::string_view fields) {
  if (fields.size() <= count_digits) {
    return std::nullopt;
  }
  const auto count = ascii::parse_hex(fields.substr(0, count_digits));
  auto bytes = from_hex(fields.substr(count_digits));
  if (!count || !bytes || bytes->size() != *count || *count > max_packet_size) {
    return std::nullopt;
  }
  return Packet{.bytes = std::move(*bytes)};
}

std::optional<Message> parse_refusal(std::string_view field) {
  if (field.size() != 1) {
    return std::nullopt;
  }
  return Refusal{.reason =
                     static_cast<TerminalError>(static_cast<unsigned char>(field[0]) | bit_7)};
}

std::optional<Message> parse_body(std::string_view body) {
  const std::string_view fields = body.substr(1);
  switch (body.front()) {
    case 'y':
      return fields.empty() ? std::optional<Message>{End{}} : std::nullopt;
    case '}':
      return fields.empty() ? std::optional<Message>{Ack{}} : std::nullopt;
    case 's':
      return parse_screen(fields);
    case 'u':
      return parse_type<RequestData>(fields);
    case 'r':
      return parse_screen_announcement(fields);
    case 't':
      return parse_type<AnnounceData>(fields);
    case 'z':
      return parse_packet(fields);
    case '~':
      return parse_refusal(fields);
    default:
      return std::nullopt;
  }
}

// A refusal's code may have lost bit 7 either before or after the terminal summed it.
bool sum_fits(std::string_view body, std::uint32_t sum) {
  const unsigned difference = checksum(body) ^ sum;
  const bool lost_bit_7 = body.front() == '~' && static_cast<unsigned char>(body.back()) < bit_7;
  return difference == 0 || (lost_bit_7 && difference == bit_7);
}

}  // namespace

std::string encode_message(const Message& message) {
  const std::string body = std::visit(BodyWriter{}, message);
  if (std::holds_alternative<Enter>(message)) {
    return ascii::esc + body;
  }
  return fmt::format("{}{}{:02X}{}", ascii::esc, body, checksum(body), ascii::cr);
}

std::optional<Message> decode_message(std::string_view frame, std::error_code& error) {
  error.clear();
  if (frame == enter_frame) {
    return Enter{};
  }
  constexpr std::size_t overhead = 1 + sum_digits + 1;
  if (frame.size() <= overhead || !frame.starts_with(ascii::esc) || !frame.ends_with(ascii::cr)) {
    error = Errc::malformed_frame;
    return std::nullopt;
  }
  const std::string_view body = frame.substr(1, frame.size() - overhead);
  const auto sum = ascii::parse_hex(frame.substr(1 + body.size(), sum_digits));
  if (sum && !sum_fits(body, *sum)) {
    error = Errc::bad_checksum;
    return std::nullopt;
  }
  auto message = sum ? parse_body(body) : std::nullopt;
  if (!message) {
    error = Errc::malformed_frame;
  }
  return message;
}

std::string_view to_string(DataType type) noexcept {
  if (type == DataType::history_by_time) {
    return "history by time";
  }
  if (type == DataType::history_by_frequency) {
    return "history by frequency";
  }
  const auto kind = item_kind(type);
  return kind ? to_string(*kind) : "unknown data";
}

std::string to_string(const Message& message) {
  const Overloaded describe{
      [](Enter) -> std::string { return "enter transfer mode"; },
      [](End) -> std::string { return "end: back to RUN, or nothing more to send"; },
      [](RequestScreen frame) {
        const std::string what =
            frame.number == all_screens ? "all screens" : fmt::format("screen {}", frame.number);
        return fmt::format("request {} ({})", what, to_string(frame.model));
      },
      [](RequestData frame) { return fmt::format("request {}", to_string(frame.type)); },
      [](AnnounceScreen frame) {
        return fmt::format("screen {} follows: {} bytes ({})", frame.number, frame.length,
                           to_string(frame.model));
      },
      [](AnnounceData frame) { return fmt::format("data follows: {}", to_string(frame.type)); },
      [](const Packet& frame) { return fmt::format("packet of {} bytes", frame.bytes.size()); },
      [](Ack) -> std::string { return "acknowledged"; },
      [](Refusal frame) { return make_error_code(frame.reason).message(); },
  };
  return std::visit(describe, message);
}

}  // namespace ptlink::transfer::wire
