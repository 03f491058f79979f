// How well the client fills a line that is paced at its baud rate.

#include <deque>
#include <future>
#include <thread>

#include <asio/io_context.hpp>

#include <ptlink/ptlink.hpp>
#include <ptlink/sim.hpp>

#include "table.hpp"
#include "workload.hpp"

namespace ptlink::bench {
namespace {

using namespace std::chrono_literals;

constexpr SerialSettings line_38400{.baud = 38400};

double wire_milliseconds(std::size_t bytes) {
  return in_microseconds(wire_time(line_38400, bytes)) / 1000;
}

struct PacedTerminal {
  explicit PacedTerminal(const Words& words, bool response = true)
      : terminal{{.response = response}} {
    server.act([&] {
      for (std::size_t address = 0; address < words.size(); ++address) {
        terminal.set_word(static_cast<int>(address), words[address]);
      }
    });
  }

  sim::Terminal terminal;
  sim::Server server{terminal, {.line = {.serial = line_38400, .paced = true}}};
};

// The first write pays for the opening fence and for finding out the Response switch.
BlockingClient warmed_up(const PacedTerminal& paced) {
  BlockingClient client{paced.server.port(), {.serial = line_38400}};
  client.exec(WriteWords{.first = 9999, .values = {0}});
  client.exec(Ping{});
  return client;
}

template <typename Command>
double median_milliseconds(benchmark::State& state, BlockingClient& client,
                           const Command& command) {
  std::vector<double> samples;
  while (state.KeepRunning()) {
    samples.push_back(microseconds_for([&] { client.exec(command); }) / 1000);
  }
  return median(samples);
}

void paced_read(benchmark::State& state) {
  const Words words = random_words(2000);
  const PacedTerminal paced{words};
  BlockingClient client = warmed_up(paced);
  add_row({"Read 2,000 words at 38400 baud", "ms",
           median_milliseconds(state, client, ReadWords{.count = 2000}), "wire time",
           wire_milliseconds(fewest_read_bytes(words)), at_most(1.02)});
}
BENCHMARK(paced_read)->Iterations(3);

void paced_write(benchmark::State& state) {
  const bool response = state.range() != 0;
  const Words words = random_words(2000);
  const PacedTerminal paced{{}, response};
  BlockingClient client = warmed_up(paced);
  add_row({response ? "Write 2,000 words" : "Write 2,000 words, Response off", "ms",
           median_milliseconds(state, client, WriteWords{.values = words}), "wire time",
           wire_milliseconds(fewest_write_bytes(words, response)),
           at_most(response ? 1.02 : 1.12)});
}
BENCHMARK(paced_write)->Arg(1)->Arg(0)->Iterations(3);

// Each write follows the last at once, just after the read has resumed: the worst moment.
void write_during_read(benchmark::State& state) {
  const Words words = random_words(10000);
  const PacedTerminal paced{words};
  BlockingClient client = warmed_up(paced);
  const std::uint64_t frames_before = client.counters().frames_sent;
  auto reading = std::async(std::launch::async, [&] {
    std::error_code closed;
    client.exec(ReadWords{.count = 10000}, closed);
  });
  while (client.counters().frames_sent == frames_before) {
    std::this_thread::yield();
  }
  const double waited =
      median_milliseconds(state, client, WriteWords{.first = 9999, .values = {1}});
  client.close();
  add_row({"One-word write during a 10,000-word read", "ms", waited, "one 100-word exchange",
           wire_milliseconds(fewest_read_bytes(words)) / 100, at_most(1.2)});
}
BENCHMARK(write_during_read)->Iterations(15);

// The words a second that the slowest of `count` clients on this thread reads.
double slowest_rate(int count) {
  const Words words = random_words(2000);
  std::deque<PacedTerminal> terminals;
  asio::io_context context;
  std::deque<Client> clients;
  for (int index = 0; index < count; ++index) {
    const PacedTerminal& paced = terminals.emplace_back(words);
    clients.emplace_back(context.get_executor(), paced.server.port(),
                         Options{.serial = line_38400});
  }

  double longest = 0;
  for (Client& client : clients) {
    client.async_exec(Ping{}, [&](std::error_code /*error*/, Done /*done*/) {
      client.async_exec(ReadWords{.count = 2000},
                        [&, start = Clock::now()](std::error_code error, const Words& read) {
                          if (error || read != words) {
                            throw std::system_error{error, "a read went wrong"};
                          }
                          longest = std::max(longest, in_microseconds(Clock::now() - start));
                          client.close();
                        });
    });
  }
  context.run();
  return static_cast<double>(words.size()) / (longest / 1e6);
}

void many_terminals(benchmark::State& state) {
  std::vector<double> alone;
  std::vector<double> together;
  while (state.KeepRunning()) {
    alone.push_back(slowest_rate(1));
    together.push_back(slowest_rate(256));
  }
  add_row({"The slowest of 256 terminals on one thread", "words/s", median(together),
           "one terminal", median(alone), at_least(0.95)});
}
BENCHMARK(many_terminals)->Iterations(3);

}  // namespace
}  // namespace ptlink::bench
