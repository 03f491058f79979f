#pragma once

#include <string>

namespace ptlink::sim {

/// What a gateway does with a client that connects while it serves another.
enum class Newcomer {
  waits,       ///< It is served once the other has gone.
  is_refused,  ///< It is told "Port already in use", and dropped.
  takes_over,  ///< The other is told so, and dropped.
  shares,      ///< Both can send, and both get every reply.
};

/// How a serial device server behaves. Its queue towards the device is the line: set
/// `LineOptions::paced` to make it take its time. May gain fields at the end.
struct GatewayOptions {
  std::string greeting{};  ///< Sent to each client as it connects.
  /// What the device sends while nobody is connected goes to the next client, up to 4 KiB.
  bool keeps_input = false;
  /// When its client goes, the bytes that have yet to reach the device are dropped.
  bool drops_output = false;
  /// It opens with Telnet's negotiation, and takes 0xFF for the start of a command.
  bool telnet = false;
  Newcomer newcomer = Newcomer::waits;

  bool operator==(const GatewayOptions&) const = default;
};

}  // namespace ptlink::sim
