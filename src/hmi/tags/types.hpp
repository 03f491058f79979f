#pragma once

#include <cstdint>
#include <string_view>

#include <ptlink/hmi/tags.hpp>

namespace ptlink::hmi {

/// All the ways in which the tags' types differ.
struct TypeTraits {
  enum class Coding { bit, binary, bcd, real, text };

  TagType type;
  std::string_view name;
  Coding coding;
  int words = 1;  ///< How many it takes in PT memory. Text goes by its length.
  std::int64_t least = 0;
  std::int64_t most = 0;

  [[nodiscard]] bool is_whole() const { return coding == Coding::binary || coding == Coding::bcd; }
  [[nodiscard]] bool is_number() const { return is_whole() || coding == Coding::real; }
};

/// Throws `Error` for a value that was cast into a `TagType`.
const TypeTraits& traits_of(TagType type);

inline constexpr int max_decimals = 9;

}  // namespace ptlink::hmi
