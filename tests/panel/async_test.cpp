// Panel and Mirror on the asynchronous client.

#include <chrono>
#include <exception>

#include <asio/co_spawn.hpp>
#include <asio/io_context.hpp>
#include <asio/use_awaitable.hpp>
#include <gtest/gtest.h>

#include <ptlink/client/client.hpp>
#include <ptlink/panel.hpp>
#include <ptlink/sim/server.hpp>
#include <ptlink/sim/terminal.hpp>

namespace {

asio::awaitable<void> flush_once(ptlink::Client& client, ptlink::Mirror& mirror) {
  const ptlink::Mirror::Flush flush = mirror.begin_flush();
  mirror.end_flush(flush, co_await client.async_exec(flush.batch(), asio::use_awaitable));
}

asio::awaitable<int> show_year(ptlink::Client& client, ptlink::Mirror& mirror) {
  const ptlink::Panel panel{ptlink::SystemAreas{}};
  const ptlink::DateTime now = co_await client.async_exec(panel.read_clock(), asio::use_awaitable);
  mirror.set_numeral(0, ptlink::Numeral::from(now.year));
  co_await flush_once(client, mirror);
  co_return now.year;
}

TEST(AsyncPanel, RunsQueriesAndFlushes) {
  ptlink::sim::Terminal terminal{{.clock = {.year = 1998}}};
  ptlink::sim::Server server{terminal};
  asio::io_context context;
  ptlink::Client client{
      context.get_executor(), server.port(), {.link = {.timeout = std::chrono::seconds{30}}}};
  ptlink::Mirror mirror{ptlink::SystemAreas{}};

  int year = 0;
  asio::co_spawn(context, show_year(client, mirror),
                 [&](const std::exception_ptr& error, int read) {
                   EXPECT_EQ(error, nullptr);
                   year = read;
                   client.close();
                 });
  context.run();

  EXPECT_EQ(year, 1998);
  EXPECT_EQ(server.act([&] { return terminal.numeral(0); }).value(), 1998);
  EXPECT_FALSE(mirror.pending());
}

}  // namespace
