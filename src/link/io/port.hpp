#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include <asio/any_io_executor.hpp>

#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/serial_settings.hpp>

#include "link/io/stream.hpp"

// Code that holds Asio's types is compiled twice, with the program's Asio and with our own. The
// build renames `asio_copy` for the second, so that the linker keeps the two apart.
namespace ptlink::io {
inline namespace asio_copy {

/// A place where a stream can be opened, again and again. Its owner serialises all calls.
class Port {
 public:
  /// Gets a stream, or else the error.
  using OpenHandler = std::function<void(std::unique_ptr<Stream>, std::optional<Error>)>;

  /// Abandons a pending `async_open`, whose handler may then be called with an error or dropped.
  virtual ~Port() = default;

  /// Opens now, without running the executor. Throws `Error`, which names the port, the cause and
  /// what to check.
  virtual std::unique_ptr<Stream> open() = 0;

  /// Opens without blocking the executor, and calls the handler there later.
  virtual void async_open(OpenHandler handler) = 0;

  /// Whether a silent device may mean a dead connection, which only reopening mends.
  [[nodiscard]] virtual bool is_remote() const = 0;
};

/// `name` is a device or "tcp://host:port". Throws `Error` if it is malformed.
std::unique_ptr<Port> make_port(const asio::any_io_executor& executor, std::string_view name,
                                const SerialSettings& settings,
                                std::chrono::milliseconds connect_timeout);

}  // namespace asio_copy
}  // namespace ptlink::io
