#pragma once

// What Asio's sockets lack. Each platform has its own definitions.

#include <chrono>
#include <cstddef>
#include <optional>
#include <system_error>

#include <asio/ip/tcp.hpp>

namespace ptlink::io {
inline namespace asio_copy {

/// Opens a non-blocking socket that child processes do not inherit, and starts to connect it.
std::error_code start_connect(asio::ip::tcp::socket& socket, const asio::ip::tcp::endpoint& peer);

/// Waits up to `limit` for the outcome of `start_connect`. Gives nothing while there is none.
std::optional<std::error_code> await_connect(asio::ip::tcp::socket& socket,
                                             std::chrono::milliseconds limit);

/// A gateway that has restarted, or lost power, does not say so. After this much silence the system
/// probes the connection at the interval, and ends it after a few probes in vain.
inline constexpr std::chrono::seconds keep_alive_silence{3};
inline constexpr std::chrono::seconds keep_alive_interval{1};

/// Turns those probes on.
void keep_alive(asio::ip::tcp::socket& socket);

/// How many written bytes the peer has not acknowledged; zero where the system does not tell.
std::size_t unacknowledged_bytes(asio::ip::tcp::socket& socket);

}  // namespace asio_copy
}  // namespace ptlink::io
