#include <netinet/tcp.h>
#include <sys/socket.h>

#include <asio/read.hpp>

#include "link/io/linux_descriptors.hpp"
#include "link/io/tcp_connector.hpp"
#include "link/io/tcp_fixture.hpp"

namespace ptlink::test {
namespace {

class LinuxSocket : public TcpFixture {
 protected:
  /// Once its backlog is full, Linux ignores further connection requests, as a dead host does.
  std::unique_ptr<io::Stream> silence_server() {
    server().listen(0);
    auto filler = open(url());
    server().wait(asio::socket_base::wait_read);
    return filler;
  }

  /// How the connection ends for the server.
  static std::error_code read_to_end(asio::ip::tcp::socket& peer, std::string& bytes) {
    std::error_code error;
    asio::read(peer, asio::dynamic_buffer(bytes), error);
    return error;
  }
};

TEST_F(LinuxSocket, SendsWithoutDelayAndIsNotInherited) {
  server().listen();
  const int descriptor = next_descriptor();
  const auto stream = open(url());
  int no_delay = 0;
  socklen_t size = sizeof no_delay;
  ASSERT_EQ(getsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &no_delay, &size), 0);
  EXPECT_NE(no_delay, 0);
  EXPECT_TRUE(closes_on_exec(descriptor));
}

TEST_F(LinuxSocket, ProbesAnIdleConnectionWithinSeconds) {
  server().listen();
  const int descriptor = next_descriptor();
  const auto stream = open(url());
  const auto option = [descriptor](int level, int name) {
    int value = 0;
    socklen_t size = sizeof value;
    getsockopt(descriptor, level, name, &value, &size);
    return value;
  };
  EXPECT_NE(option(SOL_SOCKET, SO_KEEPALIVE), 0);
  EXPECT_EQ(option(IPPROTO_TCP, TCP_KEEPIDLE), 3);
  EXPECT_EQ(option(IPPROTO_TCP, TCP_KEEPINTVL), 1);
}

TEST_F(LinuxSocket, ASilentServerEndsAtTheTimeout) {
  const auto filler = silence_server();
  const auto port = make_port(url(), {}, std::chrono::milliseconds{30});
  EXPECT_THAT([&] { port->open(); }, fails_with(std::errc::timed_out, "within 30 ms"));

  const Opened opened = open_in_background(*port);
  ASSERT_TRUE(opened.error);
  EXPECT_EQ(opened.error->code(), std::errc::timed_out);
}

TEST_F(LinuxSocket, ASilentAddressLeavesTimeForTheNext) {
  const auto filler = silence_server();
  asio::ip::tcp::acceptor second{context(), {asio::ip::address_v4::loopback(), 0}};
  io::Endpoints endpoints(100, second.local_endpoint());  // Many, to keep each share short.
  endpoints.front() = server().local_endpoint();
  io::TcpConnector connector{context().get_executor(),
                             {.host = "gateway", .port = 4001},
                             patience,
                             [endpoints](const io::TcpAddress&) {
                               return endpoints;
                             }};
  EXPECT_FALSE(connector.advance(patience));
  EXPECT_TRUE(connector.advance(patience));
}

TEST_F(LinuxSocket, AbandoningAPendingOpenLetsTheContextFinish) {
  const auto filler = silence_server();
  auto port = make_port(url(), {}, std::chrono::hours{1});
  port->async_open([](auto /*stream*/, auto /*error*/) { ADD_FAILURE(); });
  ASSERT_EQ(context().run_one(), 1U);
  port.reset();
  run();
}

TEST_F(LinuxSocket, UnacknowledgedBytesAreCountedAndDiscardedOnClose) {
  server().listen();
  auto stream = open(url());
  auto peer = server().accept();
  EXPECT_EQ(stream->queued_output(), 0U);
  EXPECT_FALSE(write_until_full(*stream));
  EXPECT_GT(stream->queued_output(), 0U);
  stream.reset();
  std::string bytes;
  EXPECT_EQ(read_to_end(peer, bytes), asio::error::connection_reset);
}

TEST_F(LinuxSocket, NothingIsQueuedOnAConnectionThatWasReset) {
  server().listen();
  auto stream = open(url());
  auto peer = server().accept();
  EXPECT_FALSE(write_until_full(*stream));
  peer.close();
  Received received;
  start_read(*stream, received);
  run();
  EXPECT_EQ(received.error, std::errc::connection_reset);
  EXPECT_EQ(stream->queued_output(), 0U);
}

TEST_F(LinuxSocket, ADrainedConnectionClosesCleanly) {
  server().listen();
  auto stream = open(url());
  auto peer = server().accept();
  write(*stream, "last");
  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (stream->queued_output() > 0 && std::chrono::steady_clock::now() < deadline) {
  }
  stream.reset();
  std::string bytes;
  EXPECT_EQ(read_to_end(peer, bytes), asio::error::eof);
  EXPECT_EQ(bytes, "last");
}

}  // namespace
}  // namespace ptlink::test
