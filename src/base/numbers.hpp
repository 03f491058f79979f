#pragma once

// Numbers as users write them, whatever the locale. Each parser throws `Error`, quoting the text.

#include <cstdint>
#include <string_view>

namespace ptlink {

/// A decimal number, also with leading zeros, or hex after "0x", with an optional sign.
std::int64_t parse_integer(std::string_view text, std::int64_t min, std::int64_t max);

/// The same for a narrower type.
template <typename Integer>
Integer parse_as(std::string_view text, Integer min, Integer max) {
  return static_cast<Integer>(parse_integer(text, min, max));
}

/// A finite number such as 23.7, .5 or -1e3, or a whole one in hex after "0x".
double parse_real(std::string_view text);

}  // namespace ptlink
