#pragma once

#include <string>
#include <string_view>

#include <fmt/format.h>

namespace ptlink::test {

/// ESC, `body` and CR.
inline std::string framed(std::string_view body) {
  return fmt::format("\x1B{}\r", body);
}

/// ESC, `body`, memory link's checksum and CR. Shares no code with the library.
inline std::string summed(std::string_view body) {
  unsigned sum = 0x1B;
  for (const char byte : body) {
    sum += static_cast<unsigned char>(byte);
  }
  return framed(fmt::format("{}{:02X}", body, sum % 256));
}

}  // namespace ptlink::test
