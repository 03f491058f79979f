#pragma once

#include <chrono>
#include <cstdint>
#include <string_view>

namespace ptlink {

/// One thing that happened on the link.
struct TraceRecord {
  /// May gain values.
  enum class Kind {
    sent,      ///< A frame was handed to the port.
    received,  ///< A sound frame arrived.
    damaged,   ///< Bytes arrived that are no sound frame.
    note,      ///< `bytes` is a remark for people, such as the reason for a retry.
  };

  Kind kind = Kind::note;
  std::chrono::steady_clock::time_point time{};
  std::string_view bytes{};  ///< Valid during the call only. `escape_bytes` makes them printable.
};

/// Totals since the client was made. May gain fields.
struct Counters {
  std::uint64_t frames_sent = 0;
  std::uint64_t frames_received = 0;  ///< Sound ones.
  std::uint64_t bytes_sent = 0;
  std::uint64_t bytes_received = 0;  ///< Noise included.
  std::uint64_t retries = 0;         ///< Tries after a failed one.
  std::uint64_t timeouts = 0;
  std::uint64_t fences = 0;            ///< Requests sent only to tell old replies from new.
  std::uint64_t damaged_frames = 0;    ///< Stretches of noise included.
  std::uint64_t lost_events = 0;       ///< Times that a notification was, or may have been, lost.
  std::uint64_t reconnects = 0;        ///< Times that the port was opened again.
  std::uint64_t foreign_replies = 0;   ///< Replies to requests that this client did not send.
  std::uint64_t telnet_commands = 0;   ///< Above zero if the gateway is in Telnet mode.
  std::uint64_t unknown_commands = 0;  ///< Times that the device proved to lack a command.
};

}  // namespace ptlink
