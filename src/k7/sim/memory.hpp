#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "k7/codec/items.hpp"

namespace ptlink::k7 {

/// The areas of one simulated PLC, with the ranges of a K200S.
class PlcMemory {
 public:
  PlcMemory();

  static bool holds(const Address& address);

  /// `address` must be held, and `value` must fit it.
  [[nodiscard]] std::uint16_t get(const Address& address) const;
  void set(const Address& address, std::uint16_t value);

 private:
  /// Where the item lies in the words of its area.
  struct Place {
    std::size_t word;
    unsigned shift;
  };

  static Place locate(const Address& address);

  /// The contacts of timers and counters follow their words.
  std::array<std::vector<std::uint16_t>, area_letters.size()> areas_;
};

}  // namespace ptlink::k7
