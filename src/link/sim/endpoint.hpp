#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include <asio/io_context.hpp>

#include <ptlink/protocol/error.hpp>
#include <ptlink/sim/server.hpp>

namespace ptlink::sim {

/// The server's end of a pty or of TCP. Nothing blocks, and its owner serialises all calls.
class Endpoint {
 public:
  virtual ~Endpoint() = default;

  /// What a client opens.
  [[nodiscard]] virtual std::string port() const = 0;

  /// Returns how many of the client's bytes it read; 0 if there are none.
  virtual std::size_t read(std::span<char> buffer) = 0;

  /// Returns how many bytes it is rid of. With nobody to hear them, that may be all.
  virtual std::size_t write(std::string_view bytes) = 0;

  /// Has `on_ready` called once when `read` may have something to do, unless that is arranged.
  virtual void watch() = 0;

  /// Takes the port away, or offers it again, which throws `Error` if it fails.
  virtual void hang_up() = 0;
  virtual void come_back() = 0;

  // These are for TCP.

  /// Whether bytes that `write` has taken still wait for a client, so that `read` is due again.
  [[nodiscard]] virtual bool backlogged() const { return false; }
  /// Whether the device's input is to be dropped, because a client has gone since the last call.
  virtual bool take_discard() { return false; }
  /// See `Server`.
  virtual void kick() { throw no_gateway(); }
  virtual void wedge() { throw no_gateway(); }

  static Error no_gateway() {
    return Error{Errc::invalid_argument, "only a simulator on TCP can play a gateway"};
  }
};

/// Both throw `Error`. `on_ready` runs on `context`.
std::unique_ptr<Endpoint> make_pty_endpoint(asio::io_context& context, const std::string& path,
                                            const std::function<void()>& on_ready);
std::unique_ptr<Endpoint> make_tcp_endpoint(asio::io_context& context, const ServerOptions& options,
                                            const std::function<void()>& on_ready);

/// Whether this system has ptys.
bool has_ptys() noexcept;

/// Keeps one wait for input pending on an Asio object, however often it is asked to.
class Watch {
 public:
  explicit Watch(std::function<void()> on_ready) : on_ready_{std::move(on_ready)} {}

  template <typename Source>
  void start(Source& source) {
    if (std::exchange(*pending_, true)) {
      return;
    }
    // Closing the source ends the wait too, and its successor then needs watching.
    source.async_wait(Source::wait_read,
                      [pending = pending_, on_ready = on_ready_](std::error_code /*error*/) {
                        *pending = false;
                        on_ready();
                      });
  }

 private:
  std::function<void()> on_ready_;
  std::shared_ptr<bool> pending_ = std::make_shared<bool>(false);  // The wait may outlive this.
};

}  // namespace ptlink::sim
