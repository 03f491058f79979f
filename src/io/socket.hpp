#pragma once

// What Asio's sockets lack. Each platform has its own definitions.

#include <chrono>
#include <cstddef>
#include <optional>
#include <system_error>

#include <asio/ip/tcp.hpp>

namespace ptlink::io {

/// Opens a non-blocking socket that child processes do not inherit, and starts to connect it.
std::error_code start_connect(asio::ip::tcp::socket& socket, const asio::ip::tcp::endpoint& peer);

/// Waits up to `limit` for the outcome of `start_connect`. Gives nothing while there is none.
std::optional<std::error_code> await_connect(asio::ip::tcp::socket& socket,
                                             std::chrono::milliseconds limit);

/// How many written bytes the peer has not acknowledged; zero where the system does not tell.
std::size_t unacknowledged_bytes(asio::ip::tcp::socket& socket);

}  // namespace ptlink::io
