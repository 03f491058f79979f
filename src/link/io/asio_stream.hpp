#pragma once

#include <utility>

#include <asio/buffer.hpp>
#include <asio/error.hpp>

#include "link/io/errors.hpp"
#include "link/io/stream.hpp"

namespace ptlink::io {
inline namespace asio_copy {

/// The reading half of a stream, which is the same for an Asio serial port and an Asio socket.
template <typename Device>
class AsioStream : public Stream {
 public:
  /// End of file is reported as `hang_up`.
  AsioStream(Device device, std::errc hang_up) : device_{std::move(device)}, hang_up_{hang_up} {}

  void async_read_some(std::span<char> buffer, ReadHandler handler) final {
    auto translate = [handler = std::move(handler), hang_up = hang_up_](std::error_code error,
                                                                        std::size_t size) {
      handler(error == asio::error::eof ? std::make_error_code(hang_up) : from_asio(error), size);
    };
    device_.async_read_some(asio::buffer(buffer.data(), buffer.size()), std::move(translate));
  }

  std::size_t read_waiting(std::span<char> buffer, std::error_code& error) final {
    cancel_read();
    error.clear();
    std::size_t size = 0;
    if (has_input()) {
      size = device_.read_some(asio::buffer(buffer.data(), buffer.size()), error);
    }
    error = error == asio::error::would_block ? std::error_code{} : from_asio(error);
    return size;
  }

 protected:
  Device& device() { return device_; }
  /// Whether a read would return at once.
  virtual bool has_input() = 0;
  virtual void cancel_read() {
    std::error_code ignored;
    device_.cancel(ignored);
  }

 private:
  Device device_;
  std::errc hang_up_;
};

}  // namespace asio_copy
}  // namespace ptlink::io
