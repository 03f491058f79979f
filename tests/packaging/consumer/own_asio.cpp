// A program that runs an Asio of its own, or Boost's, beside the blocking clients.

#include <chrono>
#include <cstdlib>

#ifdef USE_BOOST
#include <boost/asio/io_context.hpp>
#include <boost/asio/steady_timer.hpp>
namespace net = boost::asio;
#else
#include <asio/io_context.hpp>
#include <asio/steady_timer.hpp>

#include <ptlink/ptlink.hpp>
namespace net = asio;
#endif

#include <ptlink/blocking.hpp>

int main() {
  ptlink::sim::Terminal terminal;
  const ptlink::sim::Server terminal_server{terminal, {.transport = ptlink::sim::Transport::tcp}};
  ptlink::BlockingClient pt{terminal_server.port()};
  ptlink::sim::Plc plc;
  const ptlink::sim::Server plc_server{plc};
  ptlink::k7::BlockingClient k7{plc_server.port()};

  net::io_context context;
  net::steady_timer timer{context, std::chrono::milliseconds{1}};
  bool served = false;
  timer.async_wait([&](auto /*error*/) {
    served = pt.exec(ptlink::ReadComment{}) == "ptlink simulator" &&
             k7.exec(ptlink::k7::Read{}).size() == 1;
  });
  context.run();
  return served ? EXIT_SUCCESS : EXIT_FAILURE;
}
