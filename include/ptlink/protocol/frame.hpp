#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

namespace ptlink::wire {

/// The longest legal frame in bytes, ESC and CR included: a write of 50 words.
inline constexpr std::size_t max_frame_size = 262;

/// The bytes of one frame, held without allocating.
struct Frame {
  std::array<char, max_frame_size> buffer{};
  std::size_t size = 0;

  /// From ESC to CR. Valid as long as the frame.
  [[nodiscard]] std::string_view bytes() const noexcept { return {buffer.data(), size}; }
};

/// A stretch of received bytes.
struct Piece {
  enum class Kind {
    frame,     ///< From ESC to CR. Only a decoder can tell whether it is sound.
    fragment,  ///< Starts with ESC, but was cut short by another or grew too long.
    noise,     ///< Bytes outside any frame.
  };

  Kind kind = Kind::frame;
  std::string_view bytes{};  ///< Valid until the reader is next used.
};

/// Cuts a byte stream into frames, however it is chunked. Every ESC starts afresh, and at most
/// `max_frame_size` bytes are held. LF, XON and XOFF between frames are skipped, since gateways and
/// flow control put them there. Not thread-safe.
class FrameReader {
 public:
  /// Takes bytes from the front of `input` until a piece is complete. Returns nothing once `input`
  /// is used up.
  std::optional<Piece> next(std::string_view& input);

  /// Gives up on the piece in progress, if any, and returns it.
  std::optional<Piece> flush();

  /// Whether a piece is in progress.
  [[nodiscard]] bool busy() const noexcept { return held_.size > 0; }

 private:
  Frame held_;
};

}  // namespace ptlink::wire
