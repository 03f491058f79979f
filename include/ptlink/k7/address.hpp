#pragma once

// Addresses in a PLC. Any thread may call these functions.

#include <string>
#include <string_view>
#include <system_error>

namespace ptlink::k7 {

/// The PLC's memory areas, by their letters; the manuals call them devices. May gain values.
enum class Area {
  p,  ///< Inputs and outputs.
  m,  ///< Auxiliary relays.
  k,  ///< Keep relays.
  l,  ///< Link relays.
  f,  ///< Special relays, which cannot be written.
  t,  ///< Timers: a word is the current value, and a bit the contact.
  c,  ///< Counters, likewise.
  s,  ///< Step controllers.
  d,  ///< Data registers.
};

/// The size of what an address names: `X`, `B` or `W`. Not every model has bytes. May gain values.
enum class Width { bit, byte, word };

/// One bit, byte or word. Whether it exists depends on the model, so the PLC decides.
struct Address {
  /// The largest `index`, far beyond any PLC's memory.
  static constexpr int max_index = 99'999'999;

  Area area = Area::m;
  Width width = Width::word;
  /// Counts items of that width from 0, so the next one is always `index + 1`. Bit F of word 1,
  /// `%MX001F`, has the index 31; the contact of timer 31, `%TX31`, has it too.
  int index = 0;

  bool operator==(const Address&) const = default;
};

/// Reads "%MW100", "%db2468" or "%MX001F", in either case. Numbers are decimal, but the last digit
/// of a bit address is the bit, 0 to F, except for timers and counters. Throws `Error` with
/// `Errc::invalid_argument` or `Errc::out_of_range`.
Address parse_address(std::string_view text);
/// The same, but a failure sets `error` and gives `Address{}`.
Address parse_address(std::string_view text, std::error_code& error);

/// "%MW100" or "%MX001F".
std::string to_string(const Address& address);

}  // namespace ptlink::k7
