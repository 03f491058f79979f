#pragma once

#include <string>
#include <string_view>
#include <system_error>

namespace ptlink {

/// The code page of the terminal's font. May gain values.
enum class Charset {
  latin1,  ///< ISO 8859-1.
  cp437,
};

/// How the bytes of a string travel in `RS` and `WS`. The manuals allow either reading.
enum class StringCoding {
  raw,  ///< As they are.
  hex,  ///< Two hex digits a byte.
};

/// Converts UTF-8 to the terminal's bytes. Nothing is replaced: fails with `Errc::text_not_utf8`
/// or `Errc::text_not_in_charset`.
std::string encode_text(std::string_view utf8, Charset charset);
std::string encode_text(std::string_view utf8, Charset charset, std::error_code& error);

/// Converts the terminal's bytes to UTF-8. Every byte has a character of its own, so
/// `encode_text` gives the same bytes back.
std::string decode_text(std::string_view bytes, Charset charset);

/// `text` without the spaces and NULs that pad its end.
std::string_view trim_padding(std::string_view text) noexcept;

/// Bytes as printable ASCII: `\e`, `\r`, `\\`, and `\xHH` for the rest that is not printable.
std::string escape_bytes(std::string_view bytes);

}  // namespace ptlink
