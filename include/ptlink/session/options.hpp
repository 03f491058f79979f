#pragma once

#include <ptlink/protocol/commands.hpp>
#include <ptlink/protocol/model.hpp>
#include <ptlink/protocol/serial_settings.hpp>
#include <ptlink/protocol/text.hpp>
#include <ptlink/session/link_options.hpp>

namespace ptlink {

/// The terminal's Response memory switch, which decides whether it acknowledges writes.
enum class ResponseSwitch {
  detect,  ///< Find out with the first write, and notice later changes.
  on,
  off,
};

/// The options of a memory link client. May gain fields at the end.
struct Options {
  SerialSettings serial{};
  LinkOptions link{};
  Model model = Model::nt31;  ///< Decides which addresses are legal.
  Charset charset = Charset::latin1;
  StringCoding strings = StringCoding::raw;
  ResponseSwitch response = ResponseSwitch::detect;
  /// Whether commands carry a checksum. Without one, the terminal runs a damaged command.
  bool checksum = true;
  /// A gateway may hand over a button press from before the port was opened. With this set, the
  /// client sends one read as it opens, and reports the notifications ahead of the reply as
  /// `EventsLost`. Whenever a lost port is reopened, it does so anyway.
  bool skip_old_input = false;
};

/// Throws the `Error` that a client with these options would refuse `command` with, if any. Clients
/// always check; this serves to check without opening a port.
void check(const AnyCommand& command, const Options& options);

}  // namespace ptlink
