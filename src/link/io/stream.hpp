#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string_view>
#include <system_error>

namespace ptlink::io {

/// An open serial port or TCP connection. Its owner serialises all calls, and may make them from
/// any thread. Errors compare equal to `std::errc`. Destroying it closes it at once, discards what
/// has not left, and completes a pending read with an error.
class Stream {
 public:
  /// Any error, end of file included, means that the link is gone.
  using ReadHandler = std::function<void(std::error_code error, std::size_t size)>;

  virtual ~Stream() = default;

  /// Reads at least one byte. The handler runs later, on the stream's executor, and is destroyed
  /// uncalled if the context shuts down. `buffer` must last as long as the handler.
  virtual void async_read_some(std::span<char> buffer, ReadHandler handler) = 0;

  /// Cancels a pending read for good, and takes what has arrived, which may be nothing. Never
  /// blocks.
  virtual std::size_t read_waiting(std::span<char> buffer, std::error_code& error) = 0;

  /// Hands over what the driver takes now, which may be nothing. Never blocks.
  virtual std::size_t write_some(std::string_view bytes, std::error_code& error) = 0;

  /// How many bytes the driver has taken but not yet sent, as far as it tells.
  virtual std::size_t queued_output() = 0;
};

}  // namespace ptlink::io
