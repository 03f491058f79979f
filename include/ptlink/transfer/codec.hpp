#pragma once

// The frames of Online Transfer, for programs that watch a line or play a terminal. These functions
// do no I/O, and any thread may call them. `ptlink::wire::FrameReader` cuts a stream into frames;
// it reports `Enter`, which has no CR, as a fragment.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <variant>

#include <ptlink/transfer/error.hpp>
#include <ptlink/transfer/items.hpp>

namespace ptlink::transfer::wire {

/// The most bytes that one `Packet` carries.
inline constexpr std::size_t max_packet_size = 124;

/// The screen number that asks for every screen.
inline constexpr int all_screens = 0;

/// Everything but screens, numbered as on the wire.
enum class DataType {
  system_memory = 0,
  memory_tables = 1,
  marks = 2,
  history_by_time = 4,
  history_by_frequency = 5,
};

/// `x`: the host takes the terminal out of RUN.
struct Enter {
  bool operator==(const Enter&) const = default;
};

/// `y`: from the host, back to RUN; from the terminal, nothing more follows.
struct End {
  bool operator==(const End&) const = default;
};

/// `s`: the host asks for a screen, or for `all_screens`.
struct RequestScreen {
  Model model = Model::nt20m;  ///< Shows in the width of the number.
  int number = all_screens;

  bool operator==(const RequestScreen&) const = default;
};

/// `u`: the host asks for other data.
struct RequestData {
  DataType type = DataType::system_memory;

  bool operator==(const RequestData&) const = default;
};

/// `r`: the packets of a screen follow.
struct AnnounceScreen {
  Model model = Model::nt20m;  ///< Shows in the width of the number.
  int number = 1;
  std::size_t length = 0;  ///< In bytes, up to `max_item_size`.

  bool operator==(const AnnounceScreen&) const = default;
};

/// `t`: the packets of other data follow. Nothing says how many.
struct AnnounceData {
  DataType type = DataType::system_memory;

  bool operator==(const AnnounceData&) const = default;
};

/// `z`: the next bytes of an item.
struct Packet {
  /// An even count, 2 to `max_packet_size`. `decode_message` also passes an odd one, since a
  /// terminal may leave the pad off its last packet.
  Bytes bytes{};

  bool operator==(const Packet&) const = default;
};

/// `}`: the data has arrived.
struct Ack {
  bool operator==(const Ack&) const = default;
};

/// `~`: the terminal says no.
struct Refusal {
  TerminalError reason = TerminalError::command_error_1;  ///< 0x80 to 0xFF.

  bool operator==(const Refusal&) const = default;
};

/// Any frame, in either direction.
using Message = std::variant<Enter, End, RequestScreen, RequestData, AnnounceScreen, AnnounceData,
                             Packet, Ack, Refusal>;

/// The bytes of a frame. Throws `Error` with `Errc::out_of_range` if a field is outside its limits.
std::string encode_message(const Message& message);

/// Decodes one whole frame of either model. Fails with `Errc::bad_checksum`, or with
/// `Errc::malformed_frame` if a field has the wrong characters, length or range.
std::optional<Message> decode_message(std::string_view frame, std::error_code& error);

/// "marks", "history by time".
std::string_view to_string(DataType type) noexcept;
/// A line for people: "screen 7 follows: 300 bytes (NT20M)".
std::string to_string(const Message& message);

}  // namespace ptlink::transfer::wire
