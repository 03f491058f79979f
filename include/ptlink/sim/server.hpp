#pragma once

#include <functional>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>

#include <ptlink/session/trace.hpp>
#include <ptlink/sim/device.hpp>
#include <ptlink/sim/faults.hpp>
#include <ptlink/sim/gateway.hpp>
#include <ptlink/sim/line.hpp>

namespace ptlink::sim {

/// What a server offers its client.
enum class Transport {
  automatic,  ///< A pty where the system has them, or else TCP.
  pty,        ///< Fails with `Errc::not_supported` on Windows.
  tcp,        ///< A serial device server, as `ServerOptions::gateway` describes it.
};

/// The options of a `Server`. May gain fields at the end.
struct ServerOptions {
  Transport transport = Transport::automatic;
  /// Where to put a symbolic link to the pty; empty picks a private place. An old link to a pty is
  /// replaced, and anything else is an error.
  std::string path{};
  /// The IP address to listen on. The protocols have no authentication.
  std::string address = "127.0.0.1";
  int tcp_port = 0;  ///< 0 picks a free one.
  LineOptions line{};
  /// Sees every frame from the device's side, and a note for each fault. It is never called on two
  /// threads at once, and must neither throw nor call the server.
  std::function<void(const TraceRecord&)> trace{};
  /// For `Transport::tcp`; with a pty, anything but the default is an error.
  GatewayOptions gateway{};
};

/// Serves a device over a `Line`, on a thread of its own, until it is destroyed. Any thread may
/// call any member.
///
///     ptlink::sim::Terminal terminal;
///     ptlink::sim::Server server{terminal};
///     ptlink::BlockingClient pt{server.port()};
class Server {
 public:
  /// A client can open `port()` as soon as this returns. `device` must outlive the server, and be
  /// used only inside `act` meanwhile. Throws `Error`, which names the cause.
  explicit Server(Device& device, ServerOptions options = {});
  ~Server();
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;

  /// What to hand to a client: a path, or "tcp://address:port".
  [[nodiscard]] const std::string& port() const noexcept;

  /// Calls `action()` on this thread while nothing else uses the device, and returns its result.
  /// Whatever it makes the device send leaves at once. `action` must not call the server.
  template <typename Action>
  std::invoke_result_t<Action> act(Action&& action) {
    const Access access{*this};
    return std::forward<Action>(action)();
  }

  /// See `Line`.
  void inject(Fault fault, Direction direction = Direction::to_host, int skip = 0);
  void set_faults(const Faults& faults);
  /// Switches the device off and at once on again.
  void power_cycle();

  /// Like pulling out a USB adapter: the client loses the port, and the path vanishes. Over TCP,
  /// every connection is dropped at once.
  void hang_up();
  /// Offers the same `port()` again. Throws `Error` if it cannot.
  void come_back();

  /// Over TCP, `kick` drops the present connections, and `wedge` leaves them open but lets nothing
  /// through. New ones work. With a pty, both throw `Error`.
  void kick();
  void wedge();

 private:
  class Impl;

  class Access {
   public:
    explicit Access(Server& server);
    ~Access();
    Access(const Access&) = delete;
    Access& operator=(const Access&) = delete;

   private:
    Impl& impl_;
  };

  std::unique_ptr<Impl> impl_;
};

}  // namespace ptlink::sim
