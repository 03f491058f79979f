// The codec alone, for a program that does its own I/O. It needs neither Asio nor a thread.
// Sends one read on standard output, and takes the reply from standard input.

#include <iostream>

#include <ptlink/protocol.hpp>

namespace wire = ptlink::wire;

int main() {
  const wire::Frame request =
      wire::encode_request(wire::Read{.area = ptlink::Area::word, .first = 10, .count = 2});
  std::cout << request.bytes() << std::flush;

  wire::FrameReader reader;
  for (char byte = 0; std::cin.get(byte);) {
    std::string_view chunk{&byte, 1};
    while (const std::optional<wire::Piece> piece = reader.next(chunk)) {
      std::error_code error;
      const std::optional<wire::Message> message = wire::decode_message(piece->bytes, {}, error);
      if (!message) {
        std::cerr << error.message() << ": " << ptlink::escape_bytes(piece->bytes) << '\n';
      } else if (const auto* data = std::get_if<wire::Data>(&*message)) {
        std::cerr << "word " << data->first << " holds " << data->values[0] << '\n';
        return 0;
      }
    }
  }
  return 1;
}
