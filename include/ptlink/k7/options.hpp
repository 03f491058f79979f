#pragma once

#include <ptlink/k7/commands.hpp>
#include <ptlink/protocol/serial_settings.hpp>
#include <ptlink/session/link_options.hpp>

namespace ptlink::k7 {

/// The options of a K7 client. May gain fields at the end.
struct Options {
  SerialSettings serial{};
  /// The heartbeat reads an address that commands have used, from the station that answered last,
  /// or from each in turn while none does. The link is down once all of them are silent. Before the
  /// first command it asks nobody.
  LinkOptions link{};
  /// Whether frames carry a BCC, both ways. Without one, damage can pass for data.
  bool checksum = true;
};

/// Throws the `Error` that a client with these options would refuse `command` with, if any. Clients
/// always check; this serves to check without opening a port.
void check(const AnyCommand& command, const Options& options);

}  // namespace ptlink::k7
