#include "link/io/socket.hpp"

#include <winsock2.h>
// After winsock2.h, which it needs.
#include <mstcpip.h>

#include "link/io/errors.hpp"

namespace ptlink::io {
inline namespace asio_copy {

std::error_code start_connect(asio::ip::tcp::socket& socket, const asio::ip::tcp::endpoint& peer) {
  const SOCKET handle = WSASocketW(peer.protocol().family(), SOCK_STREAM, IPPROTO_TCP, nullptr, 0,
                                   WSA_FLAG_OVERLAPPED | WSA_FLAG_NO_HANDLE_INHERIT);
  if (handle == INVALID_SOCKET) {
    return from_system(WSAGetLastError());
  }
  std::error_code error;
  socket.assign(peer.protocol(), handle, error);
  if (error) {
    closesocket(handle);
    return from_asio(error);
  }
  socket.non_blocking(true, error);
  if (!error && ::connect(handle, peer.data(), static_cast<int>(peer.size())) != 0 &&
      WSAGetLastError() != WSAEWOULDBLOCK) {
    return from_system(WSAGetLastError());
  }
  return from_asio(error);
}

std::optional<std::error_code> await_connect(asio::ip::tcp::socket& socket,
                                             std::chrono::milliseconds limit) {
  // Not WSAPoll, which misses a failed connection before Windows 10 version 2004.
  fd_set connected{.fd_count = 1, .fd_array = {socket.native_handle()}};
  fd_set failed = connected;
  const std::chrono::microseconds fraction = limit % std::chrono::seconds{1};
  timeval wait{.tv_sec = static_cast<long>(limit / std::chrono::seconds{1}),
               .tv_usec = static_cast<long>(fraction.count())};
  if (::select(0, nullptr, &connected, &failed, &wait) <= 0) {
    return std::nullopt;
  }
  int error = 0;
  int size = sizeof error;
  if (getsockopt(socket.native_handle(), SOL_SOCKET, SO_ERROR, reinterpret_cast<char*>(&error),
                 &size) != 0) {
    error = WSAGetLastError();
  }
  return from_system(error);
}

void keep_alive(asio::ip::tcp::socket& socket) {
  using std::chrono::milliseconds;
  tcp_keepalive probes{
      .onoff = 1,
      .keepalivetime = static_cast<ULONG>(milliseconds{keep_alive_silence}.count()),
      .keepaliveinterval = static_cast<ULONG>(milliseconds{keep_alive_interval}.count())};
  DWORD size = 0;
  WSAIoctl(socket.native_handle(), SIO_KEEPALIVE_VALS, &probes, sizeof probes, nullptr, 0, &size,
           nullptr, nullptr);
}

std::size_t unacknowledged_bytes(asio::ip::tcp::socket& /*socket*/) {
  return 0;
}

}  // namespace asio_copy
}  // namespace ptlink::io
