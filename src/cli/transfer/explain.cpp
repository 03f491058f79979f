#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/frame.hpp>
#include <ptlink/transfer/codec.hpp>

#include "cli/decode/explanation.hpp"

namespace ptlink::cli {
namespace {

// Either end sends the other frames.
Sender usual_sender(char letter) {
  if (letter == 'x' || letter == 's' || letter == 'u') {
    return Sender::host;
  }
  return letter == '~' ? Sender::device : Sender::unknown;
}

// From ESC to CR, if `bytes` starts with that.
std::optional<std::string_view> leading_frame(std::string_view bytes) {
  wire::FrameReader reader;
  std::string_view rest = bytes;
  const std::optional<wire::Piece> piece =
      bytes.starts_with('\x1B') ? reader.next(rest) : std::nullopt;
  if (!piece || piece->kind != wire::Piece::Kind::frame) {
    return std::nullopt;
  }
  return bytes.substr(0, piece->bytes.size());
}

}  // namespace

std::optional<Explanation> explain_transfer(std::string_view bytes, Sender sender) {
  constexpr std::string_view letters = "rstuxyz}~";
  if (bytes.size() < 2 || letters.find(bytes[1]) == std::string_view::npos) {
    return std::nullopt;
  }
  Explanation explanation{.sender = sender == Sender::unknown ? usual_sender(bytes[1]) : sender};
  const std::string enter = transfer::wire::encode_message(transfer::wire::Enter{});
  if (bytes.starts_with(enter)) {
    explanation.size = enter.size();
    explanation.meaning = transfer::wire::to_string(transfer::wire::Enter{});
    return explanation;
  }

  const auto frame = leading_frame(bytes);
  if (!frame) {
    return std::nullopt;
  }
  std::error_code error;
  const auto message = transfer::wire::decode_message(*frame, error);
  explanation.size = frame->size();
  explanation.sound = message.has_value();
  explanation.meaning = message ? transfer::wire::to_string(*message) : error.message();
  if (error != Errc::malformed_frame) {
    explanation.checksum = message ? Checksum::good : Checksum::bad;
  }
  return explanation;
}

std::optional<Explanation> explain_run_mode(std::string_view bytes, Sender sender) {
  const auto frame = leading_frame(bytes);
  if (!frame) {
    return std::nullopt;
  }
  return Explanation{.size = frame->size(),
                     .sender = sender,
                     .meaning = "no frame of Online Transfer; perhaps one of RUN mode"};
}

}  // namespace ptlink::cli
