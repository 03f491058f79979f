#pragma once

#include <string>
#include <string_view>

#include <windows.h>

namespace ptlink::io {

inline std::wstring to_utf16(std::string_view text) {
  std::wstring wide(text.size(), L'\0');
  const int size = MultiByteToWideChar(CP_UTF8, 0, text.data(), static_cast<int>(text.size()),
                                       wide.data(), static_cast<int>(wide.size()));
  wide.resize(static_cast<std::size_t>(size));
  return wide;
}

inline std::string to_utf8(std::wstring_view wide) {
  constexpr std::size_t max_bytes_per_unit = 3;
  std::string text(wide.size() * max_bytes_per_unit, '\0');
  const int size =
      WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()), text.data(),
                          static_cast<int>(text.size()), nullptr, nullptr);
  text.resize(static_cast<std::size_t>(size));
  return text;
}

}  // namespace ptlink::io
