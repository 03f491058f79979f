#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace ptlink::io {

struct TcpAddress {
  std::string host;  ///< A name or a numeric address, without brackets.
  std::uint16_t port = 0;

  bool operator==(const TcpAddress&) const = default;
};

/// Gives nothing if `name` has no scheme, and so is a device. Throws `Error` with
/// `Errc::invalid_argument` if it has one but is not "tcp://host:port" or "tcp://[ipv6]:port".
std::optional<TcpAddress> parse_tcp_address(std::string_view name);

/// The reverse of `parse_tcp_address`.
std::string to_url(const TcpAddress& address);

/// Whether `name` could be "host:port" with its "tcp://" left out.
bool looks_like_host_and_port(std::string_view name);

}  // namespace ptlink::io
