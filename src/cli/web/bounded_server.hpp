#pragma once

// For http_server.cpp alone, since cpp-httplib's header is slow to compile.

#include <chrono>
#include <cstddef>
#include <string>

#include <httplib.h>

namespace ptlink::cli {

/// The longest that a client may take to send its request, or to take the next part of an answer.
inline constexpr std::chrono::seconds client_patience{5};

#ifdef PTLINK_OLD_HTTPLIB

/// A connection whose input fails once it has been too long or too slow.
class BoundedStream final : public httplib::Stream {
 public:
  explicit BoundedStream(httplib::Stream& stream) : stream_{stream} {}

  ssize_t read(char* bytes, std::size_t size) override {
    if (taken_ >= max_request || std::chrono::steady_clock::now() > deadline_) {
      return -1;
    }
    const ssize_t count = stream_.read(bytes, size);
    taken_ += count;
    return count;
  }

  ssize_t write(const char* bytes, std::size_t size) override { return stream_.write(bytes, size); }
  bool is_readable() const override { return stream_.is_readable(); }
  bool is_writable() const override { return stream_.is_writable(); }
  socket_t socket() const override { return stream_.socket(); }
  void get_remote_ip_and_port(std::string& ip, int& port) const override {
    stream_.get_remote_ip_and_port(ip, port);
  }
  void get_local_ip_and_port(std::string& ip, int& port) const override {
    stream_.get_local_ip_and_port(ip, port);
  }

 private:
  // With room for the cookies of other programs on localhost.
  static constexpr ssize_t max_request = 32'768;

  httplib::Stream& stream_;
  ssize_t taken_ = 0;
  std::chrono::steady_clock::time_point deadline_ =
      std::chrono::steady_clock::now() + client_patience;
};

/// These versions of the library store headers without limit, and have no setting for it.
class BoundedServer final : public httplib::Server {
  bool process_and_close_socket(socket_t socket) override {
    const auto serve_one_request = [this](httplib::Stream& stream) {
      BoundedStream bounded{stream};
      bool closed = false;
      return process_request(bounded, true, closed, nullptr);
    };
    const bool served = httplib::detail::process_client_socket(
        socket, read_timeout_sec_, 0, write_timeout_sec_, 0, serve_one_request);
    httplib::detail::close_socket(socket);
    return served;
  }
};

#else

// The hooks used above change from version to version, so later ones keep their own limits.
using BoundedServer = httplib::Server;

#endif

}  // namespace ptlink::cli
