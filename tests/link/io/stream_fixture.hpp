#pragma once

#include <array>
#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include <asio/io_context.hpp>
#include <gmock/gmock.h>

#include "link/io/port.hpp"

namespace ptlink::test {

/// Opens ports and runs their operations to the end.
class StreamFixture : public testing::Test {
 protected:
  /// Only a failing test waits this long.
  static constexpr std::chrono::milliseconds patience{30'000};

  struct Received {
    std::string bytes;
    std::error_code error;
  };

  struct Opened {
    std::unique_ptr<io::Stream> stream;
    std::optional<Error> error;
  };

  std::unique_ptr<io::Port> make_port(std::string_view name, const SerialSettings& settings = {},
                                      std::chrono::milliseconds timeout = patience) {
    return io::make_port(context_.get_executor(), name, settings, timeout);
  }

  std::unique_ptr<io::Stream> open(std::string_view name, const SerialSettings& settings = {}) {
    return make_port(name, settings)->open();
  }

  Opened open_in_background(io::Port& port) {
    Opened opened;
    port.async_open([&](std::unique_ptr<io::Stream> stream, std::optional<Error> error) {
      opened = {.stream = std::move(stream), .error = std::move(error)};
    });
    EXPECT_FALSE(opened.stream || opened.error) << "the handler ran inside the call";
    run();
    return opened;
  }

  /// The result is there after `run`.
  void start_read(io::Stream& stream, Received& received) {
    stream.async_read_some(buffer_, [this, &received](std::error_code error, std::size_t size) {
      received.bytes.append(buffer_.data(), size);
      received.error = error;
    });
  }

  /// Reads until `size` bytes or an error have come.
  Received read(io::Stream& stream, std::size_t size) {
    Received received;
    while (received.bytes.size() < size && !received.error && !HasFailure()) {
      start_read(stream, received);
      run();
    }
    return received;
  }

  static void write(io::Stream& stream, std::string_view bytes) {
    std::error_code error;
    EXPECT_EQ(stream.write_some(bytes, error), bytes.size());
    EXPECT_FALSE(error) << error.message();
  }

  /// Writes until the driver takes no more, or fails. Gives the error.
  static std::error_code write_until_full(io::Stream& stream) {
    const std::string block(4096, 'x');
    std::error_code error;
    while (stream.write_some(block, error) > 0) {
    }
    return error;
  }

  void run() {
    context_.restart();
    context_.run_for(patience);
    EXPECT_TRUE(context_.stopped()) << "an operation did not end";
  }

  asio::io_context& context() { return context_; }

 private:
  std::array<char, 512> buffer_{};
  asio::io_context context_;
};

/// Matches a callable that throws `Error` with a code equal to `code` and `text` in its message.
template <typename Code>
auto fails_with(Code code, const std::string& text) {
  return testing::Throws<Error>(
      testing::AllOf(testing::Property(&Error::code, testing::Eq(code)),
                     testing::Property(&Error::what, testing::HasSubstr(text))));
}

}  // namespace ptlink::test
