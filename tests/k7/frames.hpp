#pragma once

#include <array>
#include <string>
#include <string_view>
#include <utility>

namespace ptlink::k7 {

inline constexpr std::array<std::pair<std::string_view, std::string_view>, 5> control_names{{
    {"<ENQ>", "\x05"},
    {"<ACK>", "\x06"},
    {"<NAK>", "\x15"},
    {"<EOT>", "\x04"},
    {"<ETX>", "\x03"},
}};

inline std::string replace_all(std::string text, std::string_view from, std::string_view to) {
  for (auto found = text.find(from); found != std::string::npos; found = text.find(from)) {
    text.replace(found, from.size(), to);
  }
  return text;
}

/// The bytes of "<ENQ>01RST<EOT>". A hex escape would swallow the station's digits.
inline std::string bytes_of(std::string_view text) {
  std::string bytes{text};
  for (const auto& [name, byte] : control_names) {
    bytes = replace_all(bytes, name, byte);
  }
  return bytes;
}

/// The reverse of `bytes_of`.
inline std::string text_of(std::string_view bytes) {
  std::string text{bytes};
  for (const auto& [name, byte] : control_names) {
    text = replace_all(text, byte, name);
  }
  return text;
}

}  // namespace ptlink::k7
