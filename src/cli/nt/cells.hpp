#pragma once

// Addresses and values of the terminal's four areas, as users write and read them.

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include <ptlink/protocol/model.hpp>
#include <ptlink/protocol/numeral.hpp>

#include "cli/core/settings.hpp"
#include "cli/core/values.hpp"
#include "hmi/tags/tag_file.hpp"

namespace ptlink::cli {

inline constexpr std::array<Area, 4> all_areas{Area::word, Area::numeral, Area::string, Area::bit};

/// One word, numeral, string or bit, as the terminal holds it.
struct Cell {
  Area area = Area::word;
  int address = 0;
  std::uint32_t bits = 0;          ///< Of all but a string.
  std::string bytes{};             ///< Of a string. Spaces at its end do not count.
  int length = max_string_length;  ///< What a string is padded to when it is written.
};

using hmi::area_choices;

inline constexpr const char* area_help =
    "PT memory (0-9999), or the numeral (0-1999), string (0-1999) or bit (0-999) table. An NS has "
    "only words ($W) and bits ($B), each 0-32767";

/// An address of some area. Which of them an area holds is checked with the command.
int parse_address(std::string_view text);

/// "word 10" or "words 10-19".
std::string describe_range(Area area, int first, int count);

/// Throws `BadInput` if the number does not fit the format.
Numeral parse_numeral(std::string_view text, NumeralFormat format);

/// Nothing if the bits are not BCD and should be.
std::optional<std::int64_t> numeral_number(Numeral numeral, NumeralFormat format);

}  // namespace ptlink::cli
