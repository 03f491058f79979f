#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/decode/explanation.hpp"

namespace ptlink::cli {

/// The forms that captured traffic comes in.
enum class CaptureForm { raw, hex, trace };

/// Bytes that were captured together.
struct Burst {
  std::string bytes{};
  Sender sender = Sender::unknown;
  std::optional<std::size_t> line{};  ///< In a trace or log, counted from 1.
  bool is_note = false;               ///< `bytes` is a remark in a trace.
};

/// Reads a capture, finding out its form unless that is given. Throws `BadInput`.
std::vector<Burst> read_capture(std::string_view bytes, std::optional<CaptureForm> form);

/// The bytes of a hex dump: bare pairs of digits, or lines with offsets and a column of text, as
/// from xxd, `hexdump -C` or `od -t x1`. Throws `BadInput`, which names the line.
std::string read_hex_dump(std::string_view text);

}  // namespace ptlink::cli
