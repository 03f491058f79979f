#include <future>

#include <asio/read.hpp>
#include <asio/write.hpp>

#include "link/io/tcp_connector.hpp"
#include "link/io/tcp_fixture.hpp"

namespace ptlink::test {
namespace {

using asio::ip::tcp;

class Tcp : public TcpFixture {
 protected:
  void expect_exchange(io::Stream& stream, tcp::socket peer) {
    write(stream, "ping");
    std::string request(4, '\0');
    asio::read(peer, asio::buffer(request));
    EXPECT_EQ(request, "ping");
    asio::write(peer, asio::buffer(std::string_view{"pong"}));
    EXPECT_EQ(read(stream, 4).bytes, "pong");
  }

  /// Connects to a name that `lookup` resolves, so that no name server is asked.
  std::unique_ptr<io::Stream> connect_by(io::TcpConnector::Lookup lookup,
                                         std::chrono::milliseconds timeout = patience) {
    io::TcpConnector connector{
        context().get_executor(), {.host = "gateway", .port = 4001}, timeout, std::move(lookup)};
    std::unique_ptr<io::Stream> stream;
    while (!stream) {
      stream = connector.advance(patience);
    }
    return stream;
  }
};

TEST_F(Tcp, CarriesBytesBothWays) {
  server().listen();
  const auto stream = open(url());
  expect_exchange(*stream, server().accept());
}

TEST_F(Tcp, OpensInTheBackgroundAgainAndAgain) {
  server().listen();
  const auto port = make_port(url());
  for (int round = 0; round < 2; ++round) {
    const Opened opened = open_in_background(*port);
    ASSERT_TRUE(opened.stream);
    expect_exchange(*opened.stream, server().accept());
  }
}

TEST_F(Tcp, ResolvesANameThroughTheSystem) {
  EXPECT_THAT(io::look_up({.host = "localhost", .port = 4001}),
              testing::Contains(tcp::endpoint{asio::ip::address_v4::loopback(), 4001}));
}

TEST_F(Tcp, ConnectsOverIpv6) {
  tcp::acceptor server6{context()};
  try {
    server6 = tcp::acceptor{context(), {asio::ip::address_v6::loopback(), 0}};
  } catch (const std::system_error&) {
    GTEST_SKIP() << "this machine has no IPv6 loopback";
  }
  const auto stream = open("tcp://[::1]:" + std::to_string(server6.local_endpoint().port()));
  expect_exchange(*stream, server6.accept());
}

TEST_F(Tcp, ARefusalIsNamed) {
  EXPECT_THAT([&] { open(url()); },
              fails_with(std::errc::connection_refused, url() + ": connection refused"));

  const Opened opened = open_in_background(*make_port(url()));
  ASSERT_TRUE(opened.error);
  EXPECT_EQ(opened.error->code(), std::errc::connection_refused);
}

TEST_F(Tcp, TriesEachAddressOfAName) {
  tcp::acceptor second{context(), {asio::ip::address_v4::loopback(), 0}};
  const auto stream =
      connect_by([endpoints = io::Endpoints{server().local_endpoint(), second.local_endpoint()}](
                     const io::TcpAddress&) { return endpoints; });
  expect_exchange(*stream, second.accept());
}

TEST_F(Tcp, AnUnknownHostIsNamed) {
  EXPECT_THAT([&] { connect_by([](const io::TcpAddress&) { return io::Endpoints{}; }); },
              fails_with(Errc::host_not_found, "tcp://gateway:4001: host not found"));
}

TEST_F(Tcp, AStuckLookupEndsAtTheTimeout) {
  std::promise<void> end_of_test;
  const auto stuck = [released = end_of_test.get_future().share()](const io::TcpAddress&) {
    released.wait();
    return io::Endpoints{};
  };
  EXPECT_THAT([&] { connect_by(stuck, std::chrono::milliseconds{20}); },
              fails_with(Errc::host_not_found, "within 20 ms"));
}

TEST_F(Tcp, AnAbandonedOpenDeliversNothing) {
  server().listen();
  bool called = false;
  make_port(url())->async_open([&](auto /*stream*/, auto /*error*/) { called = true; });
  run();
  EXPECT_FALSE(called);
}

TEST_F(Tcp, ThePeersLastBytesComeBeforeItsClose) {
  server().listen();
  const auto stream = open(url());
  server().accept().send(asio::buffer(std::string_view{"bye"}));
  const Received received = read(*stream, 4);
  EXPECT_EQ(received.bytes, "bye");
  EXPECT_EQ(received.error, std::errc::connection_reset);
}

TEST_F(Tcp, WritingToAClosedPeerFailsWithoutASignal) {
  server().listen();
  const auto stream = open(url());
  server().accept().close();
  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (!write_until_full(*stream) && std::chrono::steady_clock::now() < deadline) {
  }
  // The first failure may report the reset; it is the next that would raise SIGPIPE.
  EXPECT_THAT(write_until_full(*stream),
              testing::AnyOf(std::errc::broken_pipe, std::errc::connection_reset,
                             std::errc::connection_aborted));
}

TEST_F(Tcp, AFullConnectionTakesNothingAndDoesNotBlock) {
  server().listen();
  const auto stream = open(url());
  EXPECT_FALSE(write_until_full(*stream));
}

}  // namespace
}  // namespace ptlink::test
