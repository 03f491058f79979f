#pragma once

#include <string_view>
#include <system_error>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

namespace ptlink::io {

/// An `errno` or `GetLastError` value, as a code that compares equal to `std::errc`.
#ifdef _WIN32
std::error_code from_system(int value);
#else
inline std::error_code from_system(int value) {
  return {value, std::system_category()};
}
#endif

/// Asio keeps the system's numbers in a category of its own, which `std::errc` does not match.
inline std::error_code from_asio(std::error_code error) {
  return error ? from_system(error.value()) : std::error_code{};
}

/// `explanation` gives the cause and what to check.
inline Error open_error(std::string_view port, std::error_code code, std::string_view explanation) {
  return Error{code, fmt::format("cannot open {}: {}", port, explanation)};
}

}  // namespace ptlink::io
