#pragma once

#include <array>
#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include <asio/io_context.hpp>

#include "link/io/port.hpp"

namespace ptlink::sim::test {

/// The host's end of a served device, as bare bytes. Throws `Error` if the port does not open.
class Host {
 public:
  explicit Host(const std::string& name)
      : port_{io::make_port(context_.get_executor(), name, {}, patience)}, stream_{port_->open()} {}

  void send(std::string_view bytes) {
    std::error_code error;
    while (!bytes.empty() && !error) {
      bytes.remove_prefix(stream_->write_some(bytes, error));
    }
  }

  /// The next frame, or nothing once the port is lost.
  std::optional<std::string> next_frame() {
    while (received_.find('\r') == std::string::npos) {
      if (!read_some()) {
        return std::nullopt;
      }
    }
    std::string frame = received_.substr(0, received_.find('\r') + 1);
    received_.erase(0, frame.size());
    return frame;
  }

  bool is_answered() {
    send("\x1BPT0\r");
    return next_frame() == "\x1BPT001F\r";
  }

 private:
  static constexpr std::chrono::minutes patience{1};

  bool read_some() {
    bool alive = false;
    stream_->async_read_some(buffer_, [&](std::error_code error, std::size_t size) {
      received_.append(buffer_.data(), size);
      alive = !error;
    });
    context_.restart();
    context_.run();
    return alive;
  }

  asio::io_context context_;
  std::unique_ptr<io::Port> port_;
  std::unique_ptr<io::Stream> stream_;
  std::array<char, 4096> buffer_{};
  std::string received_;
};

}  // namespace ptlink::sim::test
