#include <atomic>
#include <future>
#include <latch>
#include <thread>

#include <asio/bind_cancellation_slot.hpp>
#include <asio/bind_executor.hpp>
#include <asio/cancellation_signal.hpp>
#include <asio/co_spawn.hpp>
#include <asio/detached.hpp>
#include <asio/io_context.hpp>
#include <asio/strand.hpp>
#include <asio/thread_pool.hpp>
#include <asio/use_awaitable.hpp>
#include <asio/use_future.hpp>
#include <gmock/gmock.h>

#include <ptlink/client/client.hpp>

#include "link/client/simulated.hpp"
#include "support/eventually.hpp"

namespace ptlink {
namespace {

using test::patient;
using Words = std::vector<std::uint16_t>;

class Async : public testing::Test {
 protected:
  sim::Terminal terminal;
  sim::Server server{terminal};
  asio::io_context context;
};

asio::awaitable<void> write_read_and_listen(Client& client, Words& words, Event& event) {
  const WriteWords write{.first = 10, .values = {0x123, 0x8000}};
  co_await client.async_exec(write, asio::use_awaitable);
  words = co_await client.async_exec(ReadWords{.first = 10, .count = 2}, asio::use_awaitable);
  event = co_await client.async_receive(asio::use_awaitable);
  client.close();
}

TEST_F(Async, WorksInACoroutine) {
  Client client{context.get_executor(), server.port(), patient()};
  client.async_exec(Ping{},
                    [&](std::error_code, Done) { server.act([&] { terminal.touch(5, 0); }); });
  Words words;
  Event event;
  asio::co_spawn(context, write_read_and_listen(client, words, event), asio::detached);
  context.run();
  EXPECT_EQ(words, (Words{0x123, 0x8000}));
  EXPECT_EQ(event, (Event{TouchEvent{.word = 5, .value = 1, .changed = 1}}));
}

TEST_F(Async, WorksWithFutures) {
  asio::thread_pool pool{1};
  Client client{pool.get_executor(), server.port(), patient()};
  EXPECT_EQ(client.async_exec(ReadComment{}, asio::use_future).get(), "ptlink simulator");
  EXPECT_THROW(client.async_exec(ReadWords{.first = -1}, asio::use_future).get(),
               std::system_error);
}

TEST_F(Async, CompletesInOrderOnTheHandlersExecutorUnderManyThreads) {
  constexpr int commands = 500;
  asio::thread_pool pool{4};
  const auto strand = asio::make_strand(pool);
  Client client{pool.get_executor(), server.port(), patient()};
  std::latch finished{commands};
  int next = 0;
  for (int index = 0; index < commands; ++index) {
    const WriteWords write{.values = {static_cast<std::uint16_t>(index)}};
    client.async_exec(write,
                      asio::bind_executor(strand, [&, index](std::error_code error, Written) {
                        EXPECT_FALSE(error);
                        EXPECT_TRUE(strand.running_in_this_thread());
                        EXPECT_EQ(next++, index);
                        finished.count_down();
                      }));
  }
  finished.wait();
  EXPECT_EQ(server.act([&] { return terminal.word(0); }), commands - 1);
  client.close();
  pool.join();
}

TEST_F(Async, CompletesEachHandlerOnceWhenCloseRacesWithCallers) {
  asio::thread_pool pool{3};
  Client client{pool.get_executor(), server.port(), patient()};
  std::atomic<int> completed{0};
  for (int index = 0; index < 300; ++index) {
    asio::post(pool, [&] {
      client.async_exec(ReadWords{.count = 120}, [&](std::error_code error, const Words& words) {
        EXPECT_EQ(words.size(), error ? 0U : 120U);
        if (++completed == 20) {
          client.close();
        }
      });
    });
  }
  pool.join();
  EXPECT_EQ(completed, 300);
}

TEST_F(Async, NeverCallsAHandlerFromTheCallThatStartedIt) {
  Client client{context.get_executor(), server.port(), patient()};
  std::error_code result;
  asio::post(context, [&] {
    client.async_exec(ReadWords{.count = 0},
                      [&](std::error_code error, const Words&) { result = error; });
    EXPECT_FALSE(result);
    client.close();
    EXPECT_FALSE(result);
  });
  context.run();
  EXPECT_EQ(result, Errc::out_of_range);
}

TEST_F(Async, ReadsAnAnswerThatCameWhileAHandlerOutlastedTheTimeout) {
  constexpr std::chrono::milliseconds timeout{300};
  server.act([&] { terminal.set_response(false); });
  Client client{context.get_executor(),
                server.port(),
                {.link = {.timeout = timeout}, .response = ResponseSwitch::off}};
  std::error_code result = Errc::closed;
  client.async_exec(Ping{}, [&](std::error_code, Done) {
    const auto overdue = std::chrono::steady_clock::now() + 2 * timeout;
    const WriteWords toggle{.values = {1}, .op = WordOp::bit_xor};
    client.async_exec(toggle, [&](std::error_code error, Written) {
      result = error;
      client.close();
    });
    // The handler's work: it ends once the terminal has answered and the deadline has passed.
    EXPECT_TRUE(test::eventually([&] {
      return server.act([&] { return terminal.word(0); }) != 0 &&
             std::chrono::steady_clock::now() >= overdue;
    }));
  });
  context.run();
  EXPECT_EQ(result, std::error_code{});
}

TEST_F(Async, CancelsOneOperationAndLeavesTheRest) {
  Client client{context.get_executor(), server.port(), patient()};
  asio::cancellation_signal cancel_write;
  asio::cancellation_signal cancel_receive;
  std::vector<std::error_code> errors;
  const auto record = [&](std::error_code error, const auto&) {
    errors.push_back(error);
  };
  client.async_exec(WriteWords{.values = {1}},
                    asio::bind_cancellation_slot(cancel_write.slot(), record));
  client.async_receive(asio::bind_cancellation_slot(cancel_receive.slot(), record));
  Words words;
  client.async_exec(ReadWords{}, [&](std::error_code, Words result) {
    words = std::move(result);
    client.close();
  });
  cancel_write.emit(asio::cancellation_type::total);
  cancel_receive.emit(asio::cancellation_type::terminal);
  context.run();

  const std::error_code cancelled = make_error_code(std::errc::operation_canceled);
  EXPECT_THAT(errors, testing::ElementsAre(cancelled, cancelled));
  EXPECT_EQ(words, Words{0});
  EXPECT_FALSE(cancel_write.slot().has_handler());
}

TEST_F(Async, MayBeDestroyedFromAHandlerWithWorkPending) {
  auto client = std::make_unique<Client>(context.get_executor(), server.port(), patient());
  std::vector<std::error_code> errors;
  const auto record = [&](std::error_code error, const auto&) {
    errors.push_back(error);
    client.reset();
  };
  client->async_exec(Ping{}, record);
  client->async_exec(ReadWords{.count = 500}, record);
  client->async_exec(Ping{}, record);
  client->async_receive(record);
  context.run();
  EXPECT_THAT(errors,
              testing::ElementsAre(std::error_code{}, Errc::closed, Errc::closed, Errc::closed));
}

TEST_F(Async, SurvivesAHandlerThatThrows) {
  Client client{context.get_executor(), server.port(), patient()};
  bool second_ran = false;
  client.async_exec(Ping{}, [](std::error_code, Done) { throw std::runtime_error{"from a user"}; });
  client.async_exec(Ping{}, [&](std::error_code, Done) { second_ran = true; });
  client.close();
  EXPECT_THROW(context.run(), std::runtime_error);
  context.run();
  EXPECT_TRUE(second_ran);
}

TEST_F(Async, FreesAHandlerThatOwnsItsClientWhenTheContextGoes) {
  std::weak_ptr<Client> watched;
  {
    asio::io_context short_lived;
    auto client = std::make_shared<Client>(short_lived.get_executor(), server.port(), patient());
    watched = client;
    client->async_receive([client](std::error_code, const Event&) {});
  }
  EXPECT_TRUE(watched.expired());
}

}  // namespace
}  // namespace ptlink
