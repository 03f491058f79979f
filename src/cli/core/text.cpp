#include "cli/core/text.hpp"

#include <charconv>

#include <fmt/format.h>

namespace ptlink::cli {

std::optional<char> take_escaped_byte(std::string_view& text) {
  const std::optional<char> byte =
      text.starts_with("\\x") ? hex_byte(text.substr(2, 2)) : std::nullopt;
  text.remove_prefix(byte ? 4 : 0);
  return byte;
}

std::optional<char> hex_byte(std::string_view digits) {
  constexpr int hex = 16;
  unsigned char byte = 0;
  const char* const end = digits.data() + digits.size();
  if (digits.size() != 2 || std::from_chars(digits.data(), end, byte, hex).ptr != end) {
    return std::nullopt;
  }
  return static_cast<char>(byte);
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace ptlink::cli
