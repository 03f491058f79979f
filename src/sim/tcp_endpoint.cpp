#include <chrono>
#include <cstdint>
#include <limits>
#include <utility>

#include <asio/ip/tcp.hpp>
#include <asio/steady_timer.hpp>
#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

#include "io/errors.hpp"
#include "sim/endpoint.hpp"

namespace ptlink::sim {
namespace {

using asio::ip::tcp;

#ifdef _WIN32
// Asio waits for input there by receiving zero bytes, which a listening socket cannot do.
constexpr bool can_wait_on_acceptor = false;
#else
constexpr bool can_wait_on_acceptor = true;
#endif

/// Has the `async_wait` of an acceptor, but ends after a moment whether or not a client has come.
class AcceptPoll {
 public:
  static constexpr tcp::acceptor::wait_type wait_read = tcp::acceptor::wait_read;

  explicit AcceptPoll(asio::io_context& context) : timer_{context} {}

  template <typename Handler>
  void async_wait(tcp::acceptor::wait_type /*wait*/, Handler handler) {
    constexpr std::chrono::milliseconds interval{10};
    timer_.expires_after(interval);
    timer_.async_wait(std::move(handler));
  }

 private:
  asio::steady_timer timer_;
};

tcp::endpoint listening_place(const std::string& address, int port) {
  std::error_code error;
  const asio::ip::address parsed = asio::ip::make_address(address, error);
  if (error) {
    throw Error{Errc::invalid_argument,
                fmt::format("cannot listen on \"{}\": not an IP address", address)};
  }
  if (port < 0 || port > std::numeric_limits<std::uint16_t>::max()) {
    throw Error{Errc::invalid_argument,
                fmt::format("cannot listen on port {}: ports go from 0 to 65535", port)};
  }
  return {parsed, static_cast<std::uint16_t>(port)};
}

tcp::acceptor listen_on(asio::io_context& context, const tcp::endpoint& place) {
  // On Windows, reusing an address would mean sharing it with another listener.
  const bool reuse_address = has_ptys();
  try {
    tcp::acceptor acceptor{context, place, reuse_address};
    acceptor.non_blocking(true);
    return acceptor;
  } catch (const std::system_error& failure) {
    const std::error_code code = io::from_asio(failure.code());
    throw Error{code, fmt::format("cannot listen on {} port {}: {}", place.address().to_string(),
                                  place.port(), code.message())};
  }
}

/// During a hang-up it keeps listening, since another program could take a port that it let go.
class TcpEndpoint final : public Endpoint {
 public:
  TcpEndpoint(asio::io_context& context, const tcp::endpoint& place,
              const std::function<void()>& on_ready)
      : acceptor_{listen_on(context, place)},
        accept_poll_{context},
        socket_{context},
        acceptor_watch_{on_ready},
        socket_watch_{on_ready} {}

  [[nodiscard]] std::string port() const override {
    const tcp::endpoint place = acceptor_.local_endpoint();
    const std::string host = place.address().to_string();
    return place.address().is_v6() ? fmt::format("tcp://[{}]:{}", host, place.port())
                                   : fmt::format("tcp://{}:{}", host, place.port());
  }

  std::size_t read(std::span<char> buffer) override {
    while (has_client()) {
      std::error_code error;
      const std::size_t size = socket_.read_some(asio::buffer(buffer.data(), buffer.size()), error);
      if (!error || error == asio::error::would_block) {
        return size;
      }
      drop_client();
    }
    return 0;
  }

  std::size_t write(std::string_view bytes) override {
    if (has_client()) {
      std::error_code error;
      const std::size_t size = socket_.write_some(asio::buffer(bytes), error);
      if (!error || error == asio::error::would_block) {
        return size;
      }
    }
    return bytes.size();
  }

  void watch() override {
    if (socket_.is_open()) {
      socket_watch_.start(socket_);
    } else if (can_wait_on_acceptor) {
      acceptor_watch_.start(acceptor_);
    } else {
      acceptor_watch_.start(accept_poll_);
    }
  }

  void hang_up() override {
    up_ = false;
    drop_client();
  }

  void come_back() override { up_ = true; }

 private:
  /// Accepts the next client if there is none.
  bool has_client() {
    while (!socket_.is_open()) {
      std::error_code error;
      acceptor_.accept(socket_, error);
      if (error) {
        return false;
      }
      socket_.set_option(tcp::no_delay{true}, error);
      socket_.non_blocking(true, error);
      if (error || !up_) {
        drop_client();
      }
    }
    return true;
  }

  void drop_client() {
    std::error_code ignored;
    socket_.close(ignored);
  }

  tcp::acceptor acceptor_;
  AcceptPoll accept_poll_;
  tcp::socket socket_;
  Watch acceptor_watch_;
  Watch socket_watch_;
  bool up_ = true;
};

}  // namespace

std::unique_ptr<Endpoint> make_tcp_endpoint(asio::io_context& context, const std::string& address,
                                            int port, const std::function<void()>& on_ready) {
  return std::make_unique<TcpEndpoint>(context, listening_place(address, port), on_ready);
}

}  // namespace ptlink::sim
