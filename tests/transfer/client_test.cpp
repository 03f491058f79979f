// Both clients against a served terminal: on a pty where the system has them.

#include <future>

#include <asio/bind_cancellation_slot.hpp>
#include <asio/cancellation_signal.hpp>
#include <asio/io_context.hpp>
#include <asio/post.hpp>
#include <gtest/gtest.h>

#include <ptlink/sim/server.hpp>
#include <ptlink/transfer.hpp>
#include <ptlink/transfer/sim.hpp>

#include "support/eventually.hpp"
#include "transfer/samples.hpp"

namespace ptlink::transfer {
namespace {

using namespace std::chrono_literals;

// `y` draws no answer, so nothing else tells when it has arrived. The terminal's own timeout would
// bring it back too, but is counted.
void expect_return_to_run(sim::Server& server, const sim::TransferTerminal& terminal) {
  ASSERT_TRUE(test::eventually([&] { return server.act([&] { return terminal.running(); }); }));
  EXPECT_EQ(server.act([&] { return terminal.timeouts(); }), 0);
}

void copy_250_screens(sim::TransferTerminalOptions device, const sim::Faults& faults) {
  const std::vector<Item> items = test::sample_items(250, device.model == Model::nt20m ? 1 : 4);
  sim::TransferTerminal source{device};
  sim::TransferTerminal blank{device};
  source.store(items);
  sim::Server source_server{source, {.line = {.faults = faults}}};
  sim::Server blank_server{blank, {.line = {.faults = faults}}};
  // The timeout is short for the faults' sake; the many retries make up for it on a busy machine.
  const Options options{.serial = {.baud = 115200},
                        .link = {.timeout = 50ms, .retries = 50},
                        .model = device.model,
                        .patience = 100ms};

  BlockingClient reader{source_server.port(), options};
  const std::string file = encode_backup(reader.exec(ReadBackup{}));
  BlockingClient writer{blank_server.port(), options};
  EXPECT_EQ(writer.exec(WriteBackup{.backup = decode_backup(file)}).confirmed, 253);

  EXPECT_EQ(blank_server.act([&] { return blank.items(); }), items);
  if (faults.drop_frame > 0) {
    EXPECT_GT(reader.counters().retries, 0U);
    EXPECT_GT(writer.counters().retries, 0U);
  }
}

TEST(TransferClient, Copies250ScreensToABlankTerminal) {
  copy_250_screens({.model = Model::nt600m}, {});
}

TEST(TransferClient, Copies250ScreensOverFaultyLines) {
  copy_250_screens({.model = Model::nt20m,
                    .acknowledgement = sim::TransferTerminalOptions::Acknowledgement::at_end},
                   {.drop_byte = 0.002, .corrupt_byte = 0.002, .drop_frame = 0.004});
}

TEST(TransferClient, RunsTheDocumentedExample) {
  sim::TransferTerminal terminal{{.model = Model::nt600m}};
  terminal.store(test::sample_items(3));
  const sim::Server server{terminal};
  const std::string& port = server.port();

  namespace transfer = ptlink::transfer;
  transfer::BlockingClient pt{port, {.model = transfer::Model::nt600m}};
  const std::string file = encode_backup(pt.exec(transfer::ReadBackup{}));

  std::optional<transfer::Item> screen = pt.exec(transfer::ReadScreen{.number = 1});
  if (screen) {
    screen->number = 900;  // Copy it.
    pt.exec(transfer::WriteItems{.items = {*screen}});
  }

  EXPECT_EQ(decode_backup(file).items, test::sample_items(3));
  EXPECT_EQ(pt.exec(ReadScreen{.number = 900}).value().bytes, test::sample_items(1)[0].bytes);
}

TEST(TransferClient, ClosingFromAnotherThreadReturnsTheTerminalToRun) {
  sim::TransferTerminal terminal{{.missing = sim::TransferTerminalOptions::Missing::silence}};
  sim::Server server{terminal};
  BlockingClient client{server.port(), {.link = {.timeout = 30s}}};
  auto outcome = std::async(std::launch::async, [&client] {
    std::error_code error;
    client.exec(ReadBackup{}, error);
    return error;
  });
  EXPECT_TRUE(test::eventually([&] { return !server.act([&] { return terminal.running(); }); }));
  client.close();
  EXPECT_EQ(outcome.get(), Errc::closed);
  expect_return_to_run(server, terminal);
}

TEST(TransferClient, ACancelledCommandLeavesTheNextOneUnharmed) {
  sim::TransferTerminal terminal;
  const std::vector<Item> screens = test::sample_screens(250);
  terminal.store(screens);
  sim::Server server{terminal};
  asio::io_context context;
  asio::cancellation_signal signal;
  const auto cancel_early = [&](const Progress& progress) {
    if (progress.item == "screen 3") {
      asio::post(context, [&signal] { signal.emit(asio::cancellation_type::total); });
    }
  };
  Client client{context.get_executor(), server.port(), {.progress = cancel_early, .patience = {}}};

  std::error_code first;
  std::optional<Item> second;
  client.async_exec(ReadAllScreens{},
                    asio::bind_cancellation_slot(
                        signal.slot(), [&first](std::error_code error, auto) { first = error; }));
  client.async_exec(ReadScreen{.number = 200}, [&](std::error_code, std::optional<Item> screen) {
    second = std::move(screen);
    client.close();
  });
  context.run();
  EXPECT_EQ(first, std::errc::operation_canceled);
  EXPECT_EQ(second, screens[199]);
  expect_return_to_run(server, terminal);
}

}  // namespace
}  // namespace ptlink::transfer
