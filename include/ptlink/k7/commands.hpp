#pragma once

// The commands that a K7 client runs. Each is a plain value that names its `Result`. They may gain
// fields at the end, so initialise them by name.
//
// A command takes any number of items from one up, and the client splits it into legal requests.
// Neither a split read nor a split write is atomic. A value is 0 or 1 for a bit, and up to 255 for
// a byte. Commands for one station keep their order; stations take turns.

#include <cstdint>
#include <variant>
#include <vector>

#include <ptlink/k7/address.hpp>
#include <ptlink/k7/status.hpp>
#include <ptlink/link/results.hpp>

namespace ptlink::k7 {

/// Stations are numbered from 0 to this, though a PLC may offer only 0 to 31.
inline constexpr int max_station = 255;

/// A PLC holds this many monitors, numbered from 0.
inline constexpr int monitor_count = 10;

/// Reads `count` bits, bytes or words in a row.
struct Read {
  using Result = std::vector<std::uint16_t>;
  int station = 0;
  Address first{};
  int count = 1;
};

/// Reads scattered addresses, in the order given. Up to 16 neighbours in the list share a request
/// if they have the same width.
struct ReadList {
  using Result = std::vector<std::uint16_t>;
  int station = 0;
  std::vector<Address> addresses{};
};

/// Writes bits, bytes or words in a row. A request whose answer is lost is sent again, so a PLC
/// program that changes these items meanwhile can see them written twice.
struct Write {
  using Result = Written;
  int station = 0;
  Address first{};
  std::vector<std::uint16_t> values{};
};

/// One item of a `WriteList`.
struct Assignment {
  Address address{};
  std::uint16_t value = 0;
};

/// Writes scattered addresses, in the order given; otherwise like `Write`.
struct WriteList {
  using Result = Written;
  int station = 0;
  std::vector<Assignment> items{};
};

/// A handle to a read that the PLC stores, so that each later request is only 9 bytes. Keep it, and
/// run it as often as you like. The client registers it on first use, and again whenever the PLC
/// has forgotten it, another handle has used its number, or the port has been reopened.
struct Monitor {
  using Result = std::vector<std::uint16_t>;
  /// A read that needs several requests takes the following numbers too. All must be below
  /// `monitor_count`.
  int number = 0;
  std::variant<Read, ReadList> read{};
};

/// Reads the PLC's type, version and mode.
struct ReadStatus {
  using Result = Status;
  int station = 0;
};

/// Any one command of this header. May gain alternatives.
using AnyCommand = std::variant<Read, ReadList, Write, WriteList, Monitor, ReadStatus>;

}  // namespace ptlink::k7
