#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <string>

#include <ptlink/protocol/serial_settings.hpp>
#include <ptlink/session/link_options.hpp>
#include <ptlink/transfer/commands.hpp>

namespace ptlink::transfer {

/// When the terminal sends and expects `}`. Reading works under either, whichever is set.
enum class Acknowledgement {
  per_item,    ///< After the last packet, which is the best reading of the manual.
  per_packet,  ///< After every packet: a write waits for each.
};

/// How far a command has come. May gain fields at the end.
struct Progress {
  /// May gain values.
  enum class Activity {
    reading,
    writing,
    checking,  ///< Reading again, or reading back.
  };

  Activity activity = Activity::reading;
  std::string item{};       ///< For people: "screen 12", "marks".
  int done = 0;             ///< Items before this one. A read starts from 0 again to check.
  int total = 0;            ///< How many there are, or 0 while that is unknown.
  std::uint64_t bytes = 0;  ///< The data that the command has moved, repeats included.
};

/// The options of an Online Transfer client. May gain fields at the end.
struct Options {
  static constexpr std::chrono::seconds default_patience{10};

  SerialSettings serial{};
  /// To keep within the terminal's limits, `timeout` is at most 30 s and `gap` at most 2 s.
  /// `heartbeat` must be zero: asking would take the terminal out of RUN. An item spans many
  /// frames, so once the terminal has answered, each of the `retries` allows four restarts.
  LinkOptions link{};
  Model model = Model::nt20m;
  Acknowledgement acknowledgement = Acknowledgement::per_item;
  /// Called for each item and packet. It runs on whichever thread is serving the client, and must
  /// not call the client. If it throws, the command ends with `std::errc::operation_canceled`.
  std::function<void(const Progress&)> progress{};
  /// How long the terminal must stay silent before that counts as an answer: that it lacks an item,
  /// has sent all of one, or waits for `}`. At most 30 s; `link.timeout` counts if it is longer.
  std::chrono::milliseconds patience = default_patience;
  /// Is told, in a sentence for people, of each part of a result that rests on such a silence, or
  /// on a refusal that is taken to mean "none". It runs like `progress`, but must not throw.
  std::function<void(const std::string&)> assumed{};
};

/// Throws the `Error` that a client with these options would refuse `command` with, if any. Clients
/// always check; this serves to check without opening a port.
void check(const AnyCommand& command, const Options& options);

}  // namespace ptlink::transfer
