#include <algorithm>
#include <array>
#include <optional>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/text.hpp>

#include "base/ascii.hpp"
#include "base/utf8.hpp"

namespace ptlink {
namespace {

constexpr char32_t first_upper_code = 0x80;
constexpr char32_t last_latin1_code = 0xFF;

constexpr std::array<char32_t, first_upper_code> cp437_upper_half{
    0x00C7, 0x00FC, 0x00E9, 0x00E2, 0x00E4, 0x00E0, 0x00E5, 0x00E7,  // 0x80
    0x00EA, 0x00EB, 0x00E8, 0x00EF, 0x00EE, 0x00EC, 0x00C4, 0x00C5,  // 0x88
    0x00C9, 0x00E6, 0x00C6, 0x00F4, 0x00F6, 0x00F2, 0x00FB, 0x00F9,  // 0x90
    0x00FF, 0x00D6, 0x00DC, 0x00A2, 0x00A3, 0x00A5, 0x20A7, 0x0192,  // 0x98
    0x00E1, 0x00ED, 0x00F3, 0x00FA, 0x00F1, 0x00D1, 0x00AA, 0x00BA,  // 0xA0
    0x00BF, 0x2310, 0x00AC, 0x00BD, 0x00BC, 0x00A1, 0x00AB, 0x00BB,  // 0xA8
    0x2591, 0x2592, 0x2593, 0x2502, 0x2524, 0x2561, 0x2562, 0x2556,  // 0xB0
    0x2555, 0x2563, 0x2551, 0x2557, 0x255D, 0x255C, 0x255B, 0x2510,  // 0xB8
    0x2514, 0x2534, 0x252C, 0x251C, 0x2500, 0x253C, 0x255E, 0x255F,  // 0xC0
    0x255A, 0x2554, 0x2569, 0x2566, 0x2560, 0x2550, 0x256C, 0x2567,  // 0xC8
    0x2568, 0x2564, 0x2565, 0x2559, 0x2558, 0x2552, 0x2553, 0x256B,  // 0xD0
    0x256A, 0x2518, 0x250C, 0x2588, 0x2584, 0x258C, 0x2590, 0x2580,  // 0xD8
    0x03B1, 0x00DF, 0x0393, 0x03C0, 0x03A3, 0x03C3, 0x00B5, 0x03C4,  // 0xE0
    0x03A6, 0x0398, 0x03A9, 0x03B4, 0x221E, 0x03C6, 0x03B5, 0x2229,  // 0xE8
    0x2261, 0x00B1, 0x2265, 0x2264, 0x2320, 0x2321, 0x00F7, 0x2248,  // 0xF0
    0x00B0, 0x2219, 0x00B7, 0x221A, 0x207F, 0x00B2, 0x25A0, 0x00A0,  // 0xF8
};

std::optional<char> byte_for(char32_t code, Charset charset) {
  if (code < first_upper_code || (charset == Charset::latin1 && code <= last_latin1_code)) {
    return static_cast<char>(code);
  }
  if (charset == Charset::cp437) {
    const auto* const found = std::ranges::find(cp437_upper_half, code);
    if (found != cp437_upper_half.end()) {
      return static_cast<char>(first_upper_code +
                               static_cast<char32_t>(found - cp437_upper_half.begin()));
    }
  }
  return std::nullopt;
}

}  // namespace

std::string encode_text(std::string_view utf8, Charset charset) {
  std::string bytes;
  while (!utf8.empty()) {
    const std::size_t position = bytes.size() + 1;
    const std::optional<char32_t> code = take_character(utf8);
    if (!code) {
      throw Error{Errc::text_not_utf8,
                  fmt::format("character {} of the text is not valid UTF-8", position)};
    }
    const std::optional<char> byte = byte_for(*code, charset);
    if (!byte) {
      throw Error{Errc::text_not_in_charset,
                  fmt::format("character {} of the text, U+{:04X}, is not in the code page {}",
                              position, static_cast<std::uint32_t>(*code),
                              charset == Charset::latin1 ? "ISO 8859-1" : "CP437")};
    }
    bytes += *byte;
  }
  return bytes;
}

std::string encode_text(std::string_view utf8, Charset charset, std::error_code& error) {
  try {
    error.clear();
    return encode_text(utf8, charset);
  } catch (const Error& failure) {
    error = failure.code();
    return {};
  }
}

std::string decode_text(std::string_view bytes, Charset charset) {
  std::string utf8;
  for (const char byte : bytes) {
    char32_t code = static_cast<unsigned char>(byte);
    if (charset == Charset::cp437 && code >= first_upper_code) {
      code = cp437_upper_half.at(code - first_upper_code);
    }
    append_character(utf8, code);
  }
  return utf8;
}

std::string_view trim_padding(std::string_view text) noexcept {
  while (text.ends_with(' ') || text.ends_with('\0')) {
    text.remove_suffix(1);
  }
  return text;
}

std::string escape_bytes(std::string_view bytes) {
  std::string text;
  for (const char byte : bytes) {
    if (byte == ascii::esc) {
      text += "\\e";
    } else if (byte == ascii::cr) {
      text += "\\r";
    } else if (byte == '\\') {
      text += "\\\\";
    } else if (byte >= ' ' && byte <= '~') {
      text += byte;
    } else {
      text += fmt::format("\\x{:02X}", static_cast<unsigned char>(byte));
    }
  }
  return text;
}

}  // namespace ptlink
