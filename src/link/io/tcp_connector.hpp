#pragma once

#include <chrono>
#include <deque>
#include <functional>
#include <future>
#include <memory>
#include <system_error>

#include <asio/any_io_executor.hpp>
#include <asio/ip/tcp.hpp>

#include "link/io/stream.hpp"
#include "link/io/tcp_address.hpp"

namespace ptlink::io {
inline namespace asio_copy {

using Endpoints = std::deque<asio::ip::tcp::endpoint>;

/// Asks the system's resolver, which may block for long. Empty if the name is unknown.
Endpoints look_up(const TcpAddress& address);

/// One attempt to connect, name lookup included, within a timeout. It is driven by calls to
/// `advance` and not by the executor, so that it serves both the blocking and the background open.
class TcpConnector {
 public:
  using Clock = std::chrono::steady_clock;
  using Lookup = std::function<Endpoints(const TcpAddress&)>;

  TcpConnector(const asio::any_io_executor& executor, TcpAddress address,
               std::chrono::milliseconds timeout, Lookup lookup = look_up);

  /// Blocks for about `limit` at most. Gives the stream, or null if it needs another call. Throws
  /// `Error` when the attempt has failed.
  std::unique_ptr<Stream> advance(std::chrono::milliseconds limit);

 private:
  bool await_lookup(std::chrono::milliseconds limit);
  void try_next_endpoint();
  void give_up_endpoint(std::error_code cause);

  TcpAddress address_;
  std::chrono::milliseconds timeout_;
  Clock::time_point deadline_;
  Clock::time_point endpoint_deadline_;
  std::future<Endpoints> lookup_;
  Endpoints untried_;
  asio::ip::tcp::socket socket_;
};

}  // namespace asio_copy
}  // namespace ptlink::io
