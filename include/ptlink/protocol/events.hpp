#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include <ptlink/link/events.hpp>
#include <ptlink/link/printing.hpp>
#include <ptlink/protocol/numeral.hpp>

namespace ptlink {

/// Touch switches changed bits of a word (`ST`).
struct TouchEvent {
  int word = 0;
  std::uint16_t value = 0;    ///< The word after the change.
  std::uint16_t changed = 0;  ///< A 1 for each bit that changed.

  bool operator==(const TouchEvent&) const = default;
};

/// The operator entered a numeral, or the terminal copied one (`SN`).
struct NumeralEvent {
  int entry = 0;
  Numeral value{};

  bool operator==(const NumeralEvent&) const = default;
};

/// The operator entered or scanned a string, or the terminal copied one (`SS`).
struct StringEvent {
  int entry = 0;
  std::string text{};   ///< UTF-8, without padding.
  std::string bytes{};  ///< As the terminal sent it.

  bool operator==(const StringEvent&) const = default;
};

/// The terminal changed its control, notify or window area (`PM`). Only the address says which.
struct SystemEvent {
  int first = 0;
  std::vector<std::uint16_t> values{};

  bool operator==(const SystemEvent&) const = default;
};

/// The terminal changed other words of PT memory (`SM`).
struct MemoryEvent {
  int first = 0;
  std::vector<std::uint16_t> values{};

  bool operator==(const MemoryEvent&) const = default;
};

/// An NS changed one of its bits (`SB`).
struct BitEvent {
  int entry = 0;
  bool value = false;

  bool operator==(const BitEvent&) const = default;
};

/// What a client reports unasked. May gain alternatives: give a visitor a catch-all case.
using Event = std::variant<TouchEvent, NumeralEvent, StringEvent, SystemEvent, MemoryEvent,
                           EventsLost, LinkEvent, BitEvent>;

namespace detail {

std::string text_of(Printing printing, const TouchEvent& event);
std::string text_of(Printing printing, const NumeralEvent& event);
std::string text_of(Printing printing, const StringEvent& event);
std::string text_of(Printing printing, const SystemEvent& event);
std::string text_of(Printing printing, const MemoryEvent& event);
std::string text_of(Printing printing, const BitEvent& event);

}  // namespace detail
}  // namespace ptlink
