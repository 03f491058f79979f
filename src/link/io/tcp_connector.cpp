#include "link/io/tcp_connector.hpp"

#include <algorithm>
#include <string>
#include <thread>
#include <utility>

#include <asio/io_context.hpp>
#include <fmt/format.h>

#include "base/error_text.hpp"
#include "link/io/asio_stream.hpp"
#include "link/io/errors.hpp"
#include "link/io/socket.hpp"

namespace ptlink::io {
inline namespace asio_copy {
namespace {

using asio::ip::tcp;

class TcpStream final : public AsioStream<tcp::socket> {
 public:
  explicit TcpStream(tcp::socket socket)
      : AsioStream{std::move(socket), std::errc::connection_reset} {
    std::error_code ignored;
    device().set_option(tcp::no_delay{true}, ignored);
    keep_alive(device());
  }

  ~TcpStream() override {
    // After a plain close the kernel would go on sending, and a command that was given up could
    // run minutes later. The explicit close is needed: Asio's destructor undoes the option.
    if (queued_output() > 0) {
      std::error_code ignored;
      device().set_option(tcp::socket::linger{true, 0}, ignored);
      device().close(ignored);
    }
  }

  std::size_t write_some(std::string_view bytes, std::error_code& error) override {
    const std::size_t size = device().write_some(asio::buffer(bytes), error);
    error = error == asio::error::would_block ? std::error_code{} : from_asio(error);
    return size;
  }

  std::size_t queued_output() override { return unacknowledged_bytes(device()); }

 private:
  bool has_input() override { return true; }  // The socket never blocks.
};

std::chrono::milliseconds time_until(TcpConnector::Clock::time_point deadline) {
  using std::chrono::milliseconds;
  return std::max(std::chrono::ceil<milliseconds>(deadline - TcpConnector::Clock::now()),
                  milliseconds::zero());
}

std::string explain_connect_failure(std::error_code cause, std::chrono::milliseconds timeout) {
  if (cause == std::errc::connection_refused) {
    return "connection refused; check the port number, that the server is in raw TCP mode, and "
           "that no other client holds it";
  }
  if (cause == std::errc::timed_out) {
    return fmt::format("no connection within {} ms; check the address and the network",
                       timeout.count());
  }
  return fmt::format("{}; check the address and the network", error_text(cause));
}

}  // namespace

Endpoints look_up(const TcpAddress& address) {
  asio::io_context context;
  tcp::resolver resolver{context};
  std::error_code ignored;
  const auto results = resolver.resolve(address.host, std::to_string(address.port),
                                        tcp::resolver::numeric_service, ignored);
  return {results.begin(), results.end()};
}

TcpConnector::TcpConnector(const asio::any_io_executor& executor, TcpAddress address,
                           std::chrono::milliseconds timeout, Lookup lookup)
    : address_{std::move(address)},
      timeout_{timeout},
      deadline_{Clock::now() + timeout},
      socket_{executor} {
  std::error_code not_numeric;
  const asio::ip::address numeric = asio::ip::make_address(address_.host, not_numeric);
  if (!not_numeric) {
    untried_.emplace_back(numeric, address_.port);
    return;
  }
  // A lookup cannot be interrupted, so it gets a thread that can be left behind.
  std::packaged_task<Endpoints(const TcpAddress&)> task{std::move(lookup)};
  lookup_ = task.get_future();
  std::thread{std::move(task), address_}.detach();
}

std::unique_ptr<Stream> TcpConnector::advance(std::chrono::milliseconds limit) {
  if (lookup_.valid() && !await_lookup(limit)) {
    return nullptr;
  }
  while (!socket_.is_open()) {
    try_next_endpoint();
  }
  const std::optional<std::error_code> outcome =
      await_connect(socket_, std::min(limit, time_until(endpoint_deadline_)));
  if (outcome && !*outcome) {
    return std::make_unique<TcpStream>(std::move(socket_));
  }
  if (outcome || Clock::now() >= endpoint_deadline_) {
    give_up_endpoint(outcome.value_or(std::make_error_code(std::errc::timed_out)));
  }
  return nullptr;
}

bool TcpConnector::await_lookup(std::chrono::milliseconds limit) {
  if (lookup_.wait_for(std::min(limit, time_until(deadline_))) != std::future_status::ready) {
    if (Clock::now() < deadline_) {
      return false;
    }
    throw open_error(to_url(address_), Errc::host_not_found,
                     fmt::format("the host name did not resolve within {} ms; check the name "
                                 "server, or give a numeric address",
                                 timeout_.count()));
  }
  untried_ = lookup_.get();
  if (untried_.empty()) {
    throw open_error(to_url(address_), Errc::host_not_found, "host not found; check the name");
  }
  return true;
}

void TcpConnector::try_next_endpoint() {
  // Each address gets a share of the time, so that a dead one cannot hide the others.
  const Clock::time_point now = Clock::now();
  endpoint_deadline_ = now + (deadline_ - now) / std::ssize(untried_);
  const std::error_code error = start_connect(socket_, untried_.front());
  untried_.pop_front();
  if (error) {
    give_up_endpoint(error);
  }
}

void TcpConnector::give_up_endpoint(std::error_code cause) {
  std::error_code ignored;
  socket_.close(ignored);
  if (untried_.empty()) {
    throw open_error(to_url(address_), cause, explain_connect_failure(cause, timeout_));
  }
}

}  // namespace asio_copy
}  // namespace ptlink::io
