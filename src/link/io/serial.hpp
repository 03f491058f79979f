#pragma once

#include <memory>
#include <string>
#include <string_view>

#include <asio/any_io_executor.hpp>
#include <fmt/format.h>

#include <ptlink/protocol/serial_settings.hpp>

#include "link/io/errors.hpp"
#include "link/io/stream.hpp"

namespace ptlink::io {

/// Takes the device for this process alone, sets the line up and drops old input. Throws `Error`.
/// Each platform has its own definition.
std::unique_ptr<Stream> open_serial(const asio::any_io_executor& executor, const std::string& name,
                                    const SerialSettings& settings);

inline Error no_such_device(std::string_view port, std::error_code code) {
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
