#include "link/io/socket.hpp"

#include <cerrno>

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "link/io/errors.hpp"

namespace ptlink::io {
inline namespace asio_copy {

std::error_code start_connect(asio::ip::tcp::socket& socket, const asio::ip::tcp::endpoint& peer) {
  const int descriptor = ::socket(peer.protocol().family(), SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (descriptor < 0) {
    return from_system(errno);
  }
  std::error_code error;
  socket.assign(peer.protocol(), descriptor, error);
  if (error) {
    ::close(descriptor);
    return from_asio(error);
  }
  socket.non_blocking(true, error);
  if (!error && ::connect(descriptor, peer.data(), static_cast<socklen_t>(peer.size())) != 0 &&
      errno != EINPROGRESS) {
    return from_system(errno);
  }
  return from_asio(error);
}

std::optional<std::error_code> await_connect(asio::ip::tcp::socket& socket,
                                             std::chrono::milliseconds limit) {
  pollfd watched{.fd = socket.native_handle(), .events = POLLOUT, .revents = 0};
  if (::poll(&watched, 1, static_cast<int>(limit.count())) <= 0) {
    return std::nullopt;
  }
  int error = 0;
  socklen_t size = sizeof error;
  if (getsockopt(watched.fd, SOL_SOCKET, SO_ERROR, &error, &size) != 0) {
    error = errno;
  }
  return from_system(error);
}

void keep_alive(asio::ip::tcp::socket& socket) {
  const auto set = [&socket](int level, int option, int value) {
    setsockopt(socket.native_handle(), level, option, &value, sizeof value);
  };
  constexpr int probes = 10;  // As many as Windows sends.
  set(SOL_SOCKET, SO_KEEPALIVE, 1);
#ifdef TCP_KEEPIDLE
  set(IPPROTO_TCP, TCP_KEEPIDLE, static_cast<int>(keep_alive_silence.count()));
#endif
  set(IPPROTO_TCP, TCP_KEEPINTVL, static_cast<int>(keep_alive_interval.count()));
  set(IPPROTO_TCP, TCP_KEEPCNT, probes);
}

std::size_t unacknowledged_bytes(asio::ip::tcp::socket& socket) {
  // After a reset the kernel still counts the bytes, though they will never leave.
  pollfd broken{.fd = socket.native_handle(), .events = 0, .revents = 0};
  if (::poll(&broken, 1, 0) > 0) {
    return 0;
  }
  int size = 0;
  ioctl(socket.native_handle(), TIOCOUTQ, &size);
  return static_cast<std::size_t>(size);
}

}  // namespace asio_copy
}  // namespace ptlink::io
