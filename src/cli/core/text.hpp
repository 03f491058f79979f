#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "base/choices.hpp"

namespace ptlink::cli {

/// Takes `\xHH` off the front of `text`, if it is there.
std::optional<char> take_escaped_byte(std::string_view& text);

/// The byte that exactly two hex digits spell.
std::optional<char> hex_byte(std::string_view digits);

/// "1 word" or "2 words", for a noun whose plural takes an s.
std::string counted(std::size_t count, std::string_view noun);

}  // namespace ptlink::cli
