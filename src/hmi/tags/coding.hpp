#pragma once

// Between a tag's value and the bits or bytes that the terminal holds. Tags are completed ones.

#include <cstdint>
#include <string>

#include <ptlink/hmi/options.hpp>
#include <ptlink/hmi/tags.hpp>
#include <ptlink/hmi/value.hpp>

namespace ptlink::hmi {

/// What the terminal holds in one cell, or for one tag.
struct Raw {
  std::uint32_t number = 0;  ///< Of all but text. A bit is 0 or 1.
  std::string text{};        ///< In the terminal's code page, without padding.

  /// Whether a wiped terminal holds the same.
  [[nodiscard]] bool blank() const { return number == 0 && text.empty(); }

  bool operator==(const Raw&) const = default;
};

/// Whether text in words is padded with NUL, and ends at the first.
bool ends_at_nul(Model model);

/// Throws `Error`, naming the tag, if the value does not fit its type, length or limits.
Raw encode(const Tag& tag, const TagValue& value, const HmiOptions& options);

/// Unknown if it is no value of the type: bad BCD, or a float that is not finite.
TagValue decode(const Tag& tag, const Raw& raw, Charset charset);

/// Whether a decoded value is known, and within the tag's type, length and limits.
bool fits(const Tag& tag, const TagValue& value);

}  // namespace ptlink::hmi
