// The frame reader cuts the same pieces however the bytes are chunked, and loses none of them.

#include <string>
#include <utility>
#include <vector>

#include <ptlink/protocol/frame.hpp>

#include "fuzz/fuzz.hpp"

namespace ptlink::test {
namespace {

using Pieces = std::vector<std::pair<wire::Piece::Kind, std::string>>;

Pieces cut(std::string_view bytes, std::size_t chunk_size) {
  Pieces pieces;
  wire::FrameReader reader;
  for (std::size_t start = 0; start < bytes.size(); start += chunk_size) {
    std::string_view chunk = bytes.substr(start, chunk_size);
    while (const std::optional<wire::Piece> piece = reader.next(chunk)) {
      pieces.emplace_back(piece->kind, piece->bytes);
    }
    require(chunk.empty(), "the reader uses up its input");
  }
  if (const std::optional<wire::Piece> piece = reader.flush()) {
    pieces.emplace_back(piece->kind, piece->bytes);
  }
  return pieces;
}

std::string without_fillers(std::string bytes) {
  std::erase_if(bytes, [](char byte) { return byte == '\n' || byte == '\x11' || byte == '\x13'; });
  return bytes;
}

}  // namespace

void fuzz(std::string_view bytes) {
  FuzzInput input{bytes};
  const auto chunk_size = static_cast<std::size_t>(input.below(256)) + 1;
  const std::string_view stream = input.rest();
  const Pieces pieces = cut(stream, stream.size());
  require(pieces == cut(stream, chunk_size), "chunking changes nothing");

  std::string joined;
  for (const auto& [kind, piece] : pieces) {
    require(!piece.empty() && piece.size() <= wire::max_frame_size, "a piece is bounded");
    require(piece.find('\x1B', 1) == std::string::npos, "every ESC starts a piece");
    require((kind == wire::Piece::Kind::frame) == (piece.front() == '\x1B' && piece.back() == '\r'),
            "a frame goes from ESC to CR");
    joined += piece;
  }
  require(without_fillers(joined) == without_fillers(std::string{stream}), "no byte is lost");
}

}  // namespace ptlink::test
