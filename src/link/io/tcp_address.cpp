#include "link/io/tcp_address.hpp"

#include <algorithm>
#include <charconv>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/strings.hpp"
#include "link/io/errors.hpp"

namespace ptlink::io {
namespace {

constexpr std::string_view scheme_end = "://";

Error malformed_address(std::string_view name, std::string_view cause) {
  return open_error(name, Errc::invalid_argument,
                    fmt::format("{}; write tcp://HOST:PORT or tcp://[IPV6]:PORT", cause));
}

std::uint16_t parse_port_number(std::string_view name, std::string_view digits) {
  std::uint16_t port = 0;
  const char* const last = digits.data() + digits.size();
  const auto [end, error] = std::from_chars(digits.data(), last, port);
  if (error != std::errc{} || end != last || port == 0) {
    throw malformed_address(name, "the port must be a number from 1 to 65535");
  }
  return port;
}

// Labels on gateways read "192.168.000.010", and the system would take such a part for octal.
std::string without_leading_zeros(std::string_view address) {
  std::vector<std::string_view> parts = split(address, '.');
  for (std::string_view& part : parts) {
    while (part.size() > 1 && part.starts_with('0')) {
      part.remove_prefix(1);
    }
  }
  return fmt::format("{}", fmt::join(parts, "."));
}

std::string parse_host(std::string_view name, std::string_view host) {
  if (host.starts_with('[') && host.ends_with(']')) {
    host = host.substr(1, host.size() - 2);
  } else if (host.find(':') != std::string_view::npos) {
    throw malformed_address(name, "an IPv6 address needs brackets");
  }
  if (host.empty() || host.find_first_of(" /@[]") != std::string_view::npos) {
    throw malformed_address(name, "the host is missing or malformed");
  }
  const bool is_ipv4 = host.find_first_not_of("0123456789.") == std::string_view::npos;
  return is_ipv4 ? without_leading_zeros(host) : std::string{host};
}

}  // namespace

std::optional<TcpAddress> parse_tcp_address(std::string_view name) {
  const std::size_t scheme_size = name.find(scheme_end);
  if (scheme_size == std::string_view::npos) {
    return std::nullopt;
  }
  if (to_lower(name.substr(0, scheme_size)) != "tcp") {
    throw malformed_address(name, "only raw TCP is supported");
  }
  const std::string_view rest = name.substr(scheme_size + scheme_end.size());
  const std::size_t colon = rest.rfind(':');
  if (colon == std::string_view::npos || rest.ends_with(']')) {
    throw malformed_address(name, "the port number is missing");
  }
  const std::uint16_t port = parse_port_number(name, rest.substr(colon + 1));
  return TcpAddress{.host = parse_host(name, rest.substr(0, colon)), .port = port};
}

bool looks_like_host_and_port(std::string_view name) {
  const std::size_t colon = name.rfind(':');
  return colon != std::string_view::npos && colon > 0 && colon + 1 < name.size() &&
         name.find_first_not_of("0123456789", colon + 1) == std::string_view::npos &&
         name.find_first_of("/\\") == std::string_view::npos;
}

std::string to_url(const TcpAddress& address) {
  if (address.host.find(':') != std::string::npos) {
    return fmt::format("tcp://[{}]:{}", address.host, address.port);
  }
  return fmt::format("tcp://{}:{}", address.host, address.port);
}

}  // namespace ptlink::io
