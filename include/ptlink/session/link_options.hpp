#pragma once

#include <chrono>
#include <functional>

#include <ptlink/session/trace.hpp>

namespace ptlink {

/// How a client treats its link, whatever the protocol. Times are at most a day. May gain fields at
/// the end.
struct LinkOptions {
  static constexpr std::chrono::milliseconds default_reconnect_delay{100};
  static constexpr std::chrono::milliseconds default_max_reconnect_delay{5000};
  static constexpr int default_queue_limit = 1024;

  /// The device's allowance for each try, on top of the time that the bytes take on the line. Also
  /// bounds the wait for a TCP connection. Above zero.
  std::chrono::milliseconds timeout = std::chrono::seconds{1};

  /// How many more tries a request gets after its first.
  int retries = 2;

  /// The least quiet time before each frame, for a device whose buffer overflows.
  std::chrono::milliseconds gap{0};

  /// Ask whether the device is alive after this much silence; zero never asks.
  std::chrono::milliseconds heartbeat{0};

  /// The wait before a lost port is reopened; above zero. It doubles, up to `max_reconnect_delay`,
  /// until the device answers.
  std::chrono::milliseconds reconnect_delay = default_reconnect_delay;
  std::chrono::milliseconds max_reconnect_delay = default_max_reconnect_delay;

  /// The most commands that may be pending; further ones fail with `Errc::queue_full`.
  int max_commands = default_queue_limit;

  /// The most events kept unread; further ones are replaced by one `EventsLost`.
  int max_events = default_queue_limit;

  /// Sees every frame. It runs on whichever thread is serving the client, never on two at once, and
  /// must neither throw nor call the client.
  std::function<void(const TraceRecord&)> trace{};
};

}  // namespace ptlink
