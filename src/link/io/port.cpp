#include "link/io/port.hpp"

#include <atomic>
#include <string>
#include <utility>

#include <asio/steady_timer.hpp>

#include "link/io/errors.hpp"
#include "link/io/serial.hpp"
#include "link/io/tcp_address.hpp"
#include "link/io/tcp_connector.hpp"

namespace ptlink::io {
inline namespace asio_copy {
namespace {

using std::chrono::milliseconds;

/// Works on opening for up to `limit`. Gives the stream, or null if it needs another call, or
/// throws.
using OpenStep = std::function<std::unique_ptr<Stream>(milliseconds limit)>;

/// Lets only `Error` out: a shortage of descriptors or threads comes as a plain `system_error`.
std::unique_ptr<Stream> take_step(std::string_view name, const OpenStep& step, milliseconds limit) {
  try {
    return step(limit);
  } catch (const Error&) {
    throw;
  } catch (const std::system_error& failure) {
    throw open_error(name, from_asio(failure.code()), failure.what());
  }
}

/// Calls a step on the executor, without blocking, until it has an outcome.
class BackgroundOpen : public std::enable_shared_from_this<BackgroundOpen> {
 public:
  BackgroundOpen(const asio::any_io_executor& executor, std::string name, OpenStep step,
                 Port::OpenHandler handler)
      : timer_{executor},
        name_{std::move(name)},
        step_{std::move(step)},
        handler_{std::move(handler)} {}

  void poll_after(milliseconds delay) {
    timer_.expires_after(delay);
    timer_.async_wait([self = shared_from_this()](std::error_code /*error*/) { self->poll(); });
  }

  /// The only member that another thread may call.
  void abandon() { abandoned_ = true; }

 private:
  static constexpr milliseconds poll_interval{10};

  void poll() {
    if (abandoned_) {
      return;
    }
    std::unique_ptr<Stream> stream;
    std::optional<Error> error;
    try {
      stream = take_step(name_, step_, milliseconds::zero());
    } catch (const Error& failure) {
      error = failure;
    }
    if (stream || error) {
      handler_(std::move(stream), std::move(error));
    } else {
      poll_after(poll_interval);
    }
  }

  asio::steady_timer timer_;
  std::string name_;
  OpenStep step_;
  Port::OpenHandler handler_;
  std::atomic<bool> abandoned_ = false;
};

class NamedPort final : public Port {
 public:
  NamedPort(asio::any_io_executor executor, std::string_view name, const SerialSettings& settings,
            milliseconds connect_timeout)
      : executor_{std::move(executor)},
        name_{name},
        address_{parse_tcp_address(name)},
        settings_{settings},
        connect_timeout_{connect_timeout} {}

  ~NamedPort() override { abandon_pending(); }

  std::unique_ptr<Stream> open() override {
    const OpenStep step = new_attempt();
    std::unique_ptr<Stream> stream;
    while (!stream) {
      stream = take_step(name_, step, connect_timeout_);
    }
    return stream;
  }

  void async_open(OpenHandler handler) override {
    abandon_pending();
    const auto pending =
        std::make_shared<BackgroundOpen>(executor_, name_, new_attempt(), std::move(handler));
    pending_ = pending;
    pending->poll_after(milliseconds::zero());
  }

  [[nodiscard]] bool is_remote() const override { return address_.has_value(); }

 private:
  [[nodiscard]] OpenStep new_attempt() const {
    if (address_) {
      return [executor = executor_, address = *address_, timeout = connect_timeout_,
              connector = std::shared_ptr<TcpConnector>{}](milliseconds limit) mutable {
        if (!connector) {  // The timeout starts here, however long the executor took to get here.
          connector = std::make_shared<TcpConnector>(executor, address, timeout);
        }
        return connector->advance(limit);
      };
    }
    return [executor = executor_, name = name_, settings = settings_](milliseconds /*limit*/) {
      return open_serial(executor, name, settings);
    };
  }

  void abandon_pending() {
    if (const auto pending = pending_.lock()) {
      pending->abandon();
    }
  }

  asio::any_io_executor executor_;
  std::string name_;
  std::optional<TcpAddress> address_;
  SerialSettings settings_;
  milliseconds connect_timeout_;
  std::weak_ptr<BackgroundOpen> pending_;
};

}  // namespace

std::unique_ptr<Port> make_port(const asio::any_io_executor& executor, std::string_view name,
                                const SerialSettings& settings, milliseconds connect_timeout) {
  if (name.empty() || name.find('\0') != std::string_view::npos) {
    throw Error{Errc::invalid_argument,
                "the port name is empty or holds a NUL; give a serial device or tcp://HOST:PORT"};
  }
  check(settings);
  return std::make_unique<NamedPort>(executor, name, settings, connect_timeout);
}

}  // namespace asio_copy
}  // namespace ptlink::io
