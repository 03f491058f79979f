#include <algorithm>
#include <chrono>
#include <cstdint>
#include <limits>
#include <list>
#include <utility>

#include <asio/ip/tcp.hpp>
#include <asio/steady_timer.hpp>
#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

#include "base/error_text.hpp"
#include "link/io/errors.hpp"
#include "link/io/tcp_address.hpp"
#include "link/sim/endpoint.hpp"
#include "link/sim/gateway.hpp"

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
#ifdef _WIN32
  constexpr bool reuse_address = false;  // There it would mean sharing with another listener.
#else
  constexpr bool reuse_address = true;
#endif
  try {
    tcp::acceptor acceptor{context, place, reuse_address};
    acceptor.non_blocking(true);
    return acceptor;
  } catch (const std::system_error& failure) {
    const std::error_code code = io::from_asio(failure.code());
    throw Error{code, fmt::format("cannot listen on {} port {}: {}", place.address().to_string(),
                                  place.port(), error_text(code))};
  }
}

/// During a hang-up it keeps listening, since another program could take a port that it let go.
class TcpEndpoint final : public Endpoint {
 public:
  TcpEndpoint(asio::io_context& context, const ServerOptions& options,
              const std::function<void()>& on_ready)
      : gateway_{options.gateway},
        on_ready_{on_ready},
        acceptor_{listen_on(context, listening_place(options.address, options.tcp_port))},
        accept_poll_{context},
        acceptor_watch_{on_ready} {}

  [[nodiscard]] std::string port() const override {
    const tcp::endpoint place = acceptor_.local_endpoint();
    return io::to_url({.host = place.address().to_string(), .port = place.port()});
  }

  std::size_t read(std::span<char> buffer) override {
    // Those who have left go first, or a client that comes straight back would find its place
    // taken.
    std::size_t size = read_clients(buffer);
    while (size == 0 && accept()) {
      size = read_clients(buffer);
    }
    return size;
  }

  std::size_t write(std::string_view bytes) override {
    if (clients_.empty()) {
      gateway_.keep(bytes);
    } else if (backlogged()) {
      return 0;
    }
    for (Client& client : clients_) {
      client.send(gateway_.to_client(client.state, bytes));
    }
    return bytes.size();
  }

  void watch() override {
    for (Client& client : clients_) {
      client.watch.start(client.socket);
    }
    if (!accepts()) {
      return;
    }
    if (can_wait_on_acceptor) {
      acceptor_watch_.start(acceptor_);
    } else {
      acceptor_watch_.start(accept_poll_);
    }
  }

  void hang_up() override {
    up_ = false;
    kick();
  }

  void come_back() override { up_ = true; }

  [[nodiscard]] bool backlogged() const override {
    return std::ranges::any_of(clients_,
                               [](const Client& client) { return !client.unsent.empty(); });
  }

  bool take_discard() override {
    return std::exchange(client_left_, false) && gateway_.options().drops_output;
  }

  void kick() override {
    client_left_ = client_left_ || !clients_.empty();
    clients_.clear();
  }

  void wedge() override {
    for (Client& client : clients_) {
      client.state.wedged = true;
    }
  }

 private:
  struct Client {
    tcp::socket socket;
    Watch watch;
    Gateway::ClientState state{};
    std::string unsent{};

    /// Adds `bytes` to what is unsent, and sends what the socket takes.
    void send(std::string_view bytes) {
      unsent += bytes;
      if (!unsent.empty()) {
        std::error_code error;
        const std::size_t size = socket.write_some(asio::buffer(unsent), error);
        unsent.erase(0, !error || error == asio::error::would_block ? size : unsent.size());
      }
    }
  };

  std::size_t read_clients(std::span<char> buffer) {
    for (auto client = clients_.begin(); client != clients_.end();) {
      client->send({});
      std::error_code error;
      const std::size_t size =
          client->socket.read_some(asio::buffer(buffer.data(), buffer.size()), error);
      if (error && error != asio::error::would_block) {
        client = clients_.erase(client);
        client_left_ = true;
      } else if (size > 0) {
        const std::string data = gateway_.to_device(client->state, {buffer.data(), size});
        std::ranges::copy(data, buffer.begin());
        return data.size();
      } else {
        ++client;
      }
    }
    return 0;
  }

  [[nodiscard]] bool accepts() const {
    return clients_.empty() || gateway_.options().newcomer != Newcomer::waits;
  }

  /// Returns whether a client was waiting.
  bool accept() {
    if (!accepts()) {
      return false;
    }
    std::error_code error;
    Client newcomer{.socket = acceptor_.accept(error), .watch = Watch{on_ready_}};
    if (error) {
      return false;
    }
    newcomer.socket.set_option(tcp::no_delay{true}, error);
    newcomer.socket.non_blocking(true, error);
    if (!error && up_) {
      admit(std::move(newcomer));
    }
    return true;
  }

  // The words are those that ser2net sends.
  void admit(Client newcomer) {
    const Newcomer rule = gateway_.options().newcomer;
    if (!clients_.empty() && rule == Newcomer::is_refused) {
      newcomer.send("Port already in use\r\n");
      return;
    }
    if (!clients_.empty() && rule == Newcomer::takes_over) {
      clients_.front().send("kicked off, new user is coming\r\n");
      kick();
    }
    newcomer.send(gateway_.welcome());
    clients_.push_back(std::move(newcomer));
  }

  Gateway gateway_;
  std::function<void()> on_ready_;
  tcp::acceptor acceptor_;
  AcceptPoll accept_poll_;
  Watch acceptor_watch_;
  std::list<Client> clients_;
  bool client_left_ = false;
  bool up_ = true;
};

}  // namespace

std::unique_ptr<Endpoint> make_tcp_endpoint(asio::io_context& context, const ServerOptions& options,
                                            const std::function<void()>& on_ready) {
  return std::make_unique<TcpEndpoint>(context, options, on_ready);
}

}  // namespace ptlink::sim
