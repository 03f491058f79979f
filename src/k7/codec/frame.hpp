#pragma once

// The envelope of the dedicated protocol:
//
//     ENQ station command selector body EOT [BCC]     a request
//     ACK station command selector body ETX [BCC]     its reply
//     NAK station command selector code ETX [BCC]     its refusal
//
// A lower-case command asks for the BCC, both ways.

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include <ptlink/k7/error.hpp>
#include <ptlink/protocol/frame.hpp>

namespace ptlink::k7 {

/// The longest frame that the manuals allow, and so the longest that we ask for or send.
inline constexpr std::size_t max_frame_size = 256;

/// The longest that we accept. Other limits of the manuals allow more than the frame does: this is
/// a write of 16 words with names of 16 characters.
inline constexpr std::size_t max_accepted_size = 363;

/// All of a frame but its body, BCC included.
inline constexpr std::size_t envelope_size = 9;

/// Command and selector, in upper case: all that a reply repeats of its request but the station.
struct Opcode {
  char command = 0;
  std::array<char, 2> selector{};

  bool operator==(const Opcode&) const = default;
};

inline constexpr Opcode read_blocks{'R', {'S', 'S'}};
inline constexpr Opcode read_run{'R', {'S', 'B'}};
inline constexpr Opcode read_status{'R', {'S', 'T'}};
inline constexpr Opcode write_blocks{'W', {'S', 'S'}};
inline constexpr Opcode write_run{'W', {'S', 'B'}};

/// The selector of these two is the monitor's number.
inline constexpr char register_monitor = 'X';
inline constexpr char run_monitor = 'Y';
Opcode monitor_opcode(char command, int number);

/// "RSS".
std::string to_string(const Opcode& opcode);

struct Message {
  enum class Kind { request, ack, nak };

  Kind kind = Kind::request;
  int station = 0;
  Opcode opcode{};
  std::string body{};  ///< In upper case.
  bool checksum = true;

  bool operator==(const Message&) const = default;
};

std::string encode(const Message& message);

/// The message in `frame`, whatever its BCC says, or nothing if the envelope is broken.
std::optional<Message> decode_unchecked(std::string_view frame);

/// The same, but nothing if the BCC is wrong too.
std::optional<Message> decode(std::string_view frame);

/// Whether `bytes` are one whole frame, as far as its delimiters tell.
bool is_whole_frame(std::string_view bytes) noexcept;

/// Cuts a byte stream into frames, however it is chunked. Every ENQ, ACK and NAK starts afresh, and
/// at most `max_accepted_size` bytes are held. CR, LF, XON and XOFF between frames are skipped.
class FrameReader {
 public:
  /// Takes bytes from the front of `input` until a piece is complete. Returns nothing once `input`
  /// is used up.
  std::optional<wire::Piece> next(std::string_view& input);

  /// Gives up on the piece in progress, if any, and returns it.
  std::optional<wire::Piece> flush();

  [[nodiscard]] bool busy() const noexcept { return size_ > 0; }

 private:
  [[nodiscard]] std::string_view held() const noexcept { return {buffer_.data(), size_}; }

  std::array<char, max_accepted_size> buffer_{};
  std::size_t size_ = 0;
};

PlcError nak_code_in(const Message& nak);

/// Whether a manual gives the code a meaning. None says which code a damaged request gets, so any
/// other code may be that one.
bool has_known_meaning(PlcError code) noexcept;

}  // namespace ptlink::k7
