#pragma once

// Reading what users type. Each parser throws an `input_error`, quoting the text and saying what is
// allowed; `explain_as` adds where the text stood.

#include <cstdint>
#include <string_view>

#include "base/choices.hpp"
#include "base/input_error.hpp"
#include "base/numbers.hpp"
#include "cli/core/failure.hpp"

namespace ptlink::cli {

/// 0 to 65535.
std::uint16_t parse_word(std::string_view text);

/// From 0 to 1, or a percentage such as "2%".
double parse_probability(std::string_view text);

}  // namespace ptlink::cli
