#pragma once

#include <cstdint>
#include <string_view>

#include <ptlink/hmi/tags.hpp>

namespace ptlink::hmi {

/// All the ways in which the tags' types differ.
struct TypeTraits {
  enum class Coding { bit, binary, bcd, sign_bit_bcd, real, text };

  TagType type;
  std::string_view name;
  Coding coding;
  int words = 1;           ///< How many it takes in PT memory. Text goes by its length.
  std::int64_t least = 0;  ///< Both are zero unless it is a whole number.
  std::int64_t most = 0;

  [[nodiscard]] bool is_whole() const { return least != most; }
  [[nodiscard]] bool is_number() const { return is_whole() || coding == Coding::real; }
};

/// Throws `Error` for a value that was cast into a `TagType`.
const TypeTraits& traits_of(TagType type);

inline constexpr int max_decimals = 9;

constexpr bool is_button(TagRole role) {
  return role == TagRole::button || role == TagRole::stop;
}

/// Whether `Hmi` chooses its values, and the program cannot.
constexpr bool is_set_by_hmi(TagRole role) {
  return role == TagRole::marker || role == TagRole::heartbeat;
}

}  // namespace ptlink::hmi
