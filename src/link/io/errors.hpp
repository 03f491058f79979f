#pragma once

#include <string_view>
#include <system_error>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/serial_settings.hpp>

#include "link/io/tcp_address.hpp"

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

inline Error no_such_device(std::string_view port, std::error_code code) {
  if (looks_like_host_and_port(port)) {
    return open_error(port, code,
                      fmt::format("no such device; for a gateway, write tcp://{}", port));
  }
  return open_error(port, code,
                    "no such device; check the name and that the adapter is plugged in "
                    "(`ptlink ports` lists the serial devices)");
}

inline Error port_in_use(std::string_view port) {
  return open_error(port, Errc::port_in_use, "in use by another program; close that one first");
}

inline Error not_a_serial_port(std::string_view port) {
  return open_error(port, Errc::not_a_serial_port,
                    "not a serial port (`ptlink ports` lists the serial devices)");
}

/// `setting` is a noun, such as "the parity".
inline Error setting_refused(std::string_view port, std::string_view setting,
                             const SerialSettings& settings) {
  return open_error(port, Errc::setting_refused,
                    fmt::format("the driver refused {} ({}); choose another setting at both ends, "
                                "or use another adapter",
                                setting, to_string(settings)));
}

}  // namespace ptlink::io
