#pragma once

#include <string>

#include <asio/ip/tcp.hpp>

#include "link/io/stream_fixture.hpp"
#include "link/io/tcp_address.hpp"

namespace ptlink::test {

/// Has a loopback port of its own, which refuses connections until `server().listen()`.
class TcpFixture : public StreamFixture {
 protected:
  TcpFixture() {
    server_.open(asio::ip::tcp::v4());
    server_.bind({asio::ip::address_v4::loopback(), 0});
  }

  asio::ip::tcp::acceptor& server() { return server_; }

  std::string url(const std::string& host = "127.0.0.1") {
    return io::to_url({.host = host, .port = server_.local_endpoint().port()});
  }

 private:
  asio::ip::tcp::acceptor server_{context()};
};

}  // namespace ptlink::test
