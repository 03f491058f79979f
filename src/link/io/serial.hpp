#pragma once

#include <memory>
#include <string>

#include <asio/any_io_executor.hpp>

#include <ptlink/protocol/serial_settings.hpp>

#include "link/io/errors.hpp"
#include "link/io/stream.hpp"

namespace ptlink::io {
inline namespace asio_copy {

/// Takes the device for this process alone, sets the line up and drops old input. Throws `Error`.
/// Each platform has its own definition.
std::unique_ptr<Stream> open_serial(const asio::any_io_executor& executor, const std::string& name,
                                    const SerialSettings& settings);

}  // namespace asio_copy
}  // namespace ptlink::io
