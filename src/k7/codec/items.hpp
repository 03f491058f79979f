#pragma once

// What the codec and the simulated PLC know about addresses and their values.

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <ptlink/k7/address.hpp>

namespace ptlink::k7 {

using Values = std::vector<std::uint16_t>;

inline constexpr int bits_per_word = 16;

/// In the order of the enums.
inline constexpr std::string_view area_letters = "PMKLFTCSD";
inline constexpr std::string_view width_letters = "XBW";

/// Whether the area's bits are contacts with numbers of their own, and no part of its words.
constexpr bool has_contacts(Area area) noexcept {
  return area == Area::t || area == Area::c;
}

/// How many bytes a value takes in a frame.
constexpr std::size_t value_size(Width width) noexcept {
  return width == Width::word ? 2 : 1;
}

constexpr std::uint16_t max_value(Width width) noexcept {
  if (width == Width::bit) {
    return 1;
  }
  return width == Width::byte ? UINT8_MAX : UINT16_MAX;
}

/// The address `count` items further on.
constexpr Address advanced(Address address, int count) noexcept {
  address.index += count;
  return address;
}

/// The address as requests spell it: padded to three digits, as most of the manuals' are.
std::string wire_name(const Address& address);

/// Each throws `Error` unless the protocol can express its arguments.
void check_station(int station);
void check_items(const Address& first, std::int64_t count);
void check_value(const Address& address, std::uint16_t value);

}  // namespace ptlink::k7
