#pragma once

#include <string>
#include <string_view>

namespace ptlink::cli {

/// The bytes of a hex dump: bare pairs of digits, or lines with offsets and a column of text, as
/// from xxd, `hexdump -C` or `od -t x1`. Throws `BadInput`, which names the line.
std::string read_hex_dump(std::string_view text);

}  // namespace ptlink::cli
