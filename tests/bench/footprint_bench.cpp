// What a client costs at rest, and how costs grow with the load.

#include <deque>
#include <thread>

#include <sys/resource.h>

#include <asio/io_context.hpp>

#include <ptlink/ptlink.hpp>
#include <ptlink/sim.hpp>

#include "heap.hpp"
#include "responder.hpp"
#include "support/pty.hpp"
#include "table.hpp"
#include "workload.hpp"

namespace ptlink::bench {
namespace {

using namespace std::chrono_literals;

void idle_memory(benchmark::State& state) {
  const std::deque<test::Pty> ptys(256);
  asio::io_context context;
  std::deque<Client> clients;
  const double before = heap_bytes();
  while (state.KeepRunning()) {
    for (const test::Pty& pty : ptys) {
      clients.emplace_back(context.get_executor(), pty.path());
    }
    context.poll();
  }
  add_row({.measure = "Heap of an idle `Client`",
           .unit = "KiB",
           .ours = (heap_bytes() - before) / 1024 / static_cast<double>(ptys.size()),
           .target = at_most(32)});
}
BENCHMARK(idle_memory)->Iterations(1);

// How often threads other than this one have gone to sleep, and so been awake.
long sleeps_of_other_threads() {
  rusage process{};
  rusage thread{};
  getrusage(RUSAGE_SELF, &process);
  getrusage(RUSAGE_THREAD, &thread);
  return process.ru_nvcsw - thread.ru_nvcsw;
}

// A `BlockingClient` at rest is a `Client` plus the thread that runs it, so this covers both.
void idle_wake_ups(benchmark::State& state) {
  sim::Terminal terminal;
  const sim::Server server{terminal};
  BlockingClient client{server.port()};
  client.exec(Ping{});
  // The last request's timer still fires once.
  std::this_thread::sleep_for(LinkOptions{}.timeout + 500ms);
  const long before = sleeps_of_other_threads();
  while (state.KeepRunning()) {
    std::this_thread::sleep_for(1s);
  }
  add_row({.measure = "An idle client over 5 s",
           .unit = "wake-ups",
           .ours = static_cast<double>(sleeps_of_other_threads() - before),
           .target = at_most(0)});
}
BENCHMARK(idle_wake_ups)->Iterations(5);

struct Cost {
  double microseconds = 0;
  double bytes = 0;
};

Cost queue_cost(int depth) {
  sim::Terminal terminal;
  const sim::Server server{terminal};
  asio::io_context context;
  Client client{context.get_executor(), server.port(), {.link = {.max_commands = depth}}};
  const double before = heap_bytes();
  Cost cost;
  int left = depth;
  cost.microseconds = microseconds_for([&] {
    for (int index = 0; index < depth; ++index) {
      client.async_exec(ReadWords{}, [&](std::error_code error, const Words& /*words*/) {
        if (error) {
          throw std::system_error{error};
        }
        if (--left == 0) {
          client.close();
        }
      });
    }
    cost.bytes = heap_bytes() - before;
    context.run();
  });
  return cost;
}

Cost mirror_cost(int count) {
  const Words words = random_words(static_cast<std::size_t>(count));
  const double before = heap_bytes();
  Mirror mirror{SystemAreas{}};
  std::optional<Mirror::Flush> flush;
  const double microseconds = microseconds_for([&] {
    int address = 0;
    for (const std::uint16_t word : words) {
      mirror.set_word(address++, word);
    }
    flush = mirror.begin_flush();
    mirror.end_flush(*flush, Written{count});
  });
  return {microseconds, heap_bytes() - before};
}

// From the list to a terminal that shows every tag. CPU time, since waits would flatter the ratio.
Cost tags_cost(int count) {
  const Words words = random_words(static_cast<std::size_t>(count));
  sim::Terminal terminal;
  const sim::Server server{terminal};
  const double before = heap_bytes();
  const std::chrono::nanoseconds start = cpu_time(CLOCK_PROCESS_CPUTIME_ID);
  std::vector<Tag> tags(words.size());
  for (std::size_t index = 0; index < tags.size(); ++index) {
    tags[index] = {.name = std::to_string(index), .address = static_cast<int>(index)};
  }
  Hmi hmi{server.port(), std::move(tags)};
  for (std::size_t index = 0; index < words.size(); ++index) {
    hmi.set(std::to_string(index), words[index]);
  }
  hmi.sync(1min);
  return {in_microseconds(cpu_time(CLOCK_PROCESS_CPUTIME_ID) - start), heap_bytes() - before};
}

void growth(benchmark::State& state, Cost (*cost_of)(int), const std::string& what,
            Target target = {}) {
  std::array<std::vector<double>, 2> times;
  std::array<std::vector<double>, 2> sizes;
  while (state.KeepRunning()) {
    for (const std::size_t large : {0U, 1U}) {
      const Cost cost = cost_of(large != 0 ? 10000 : 1000);
      times.at(large).push_back(cost.microseconds / 1000);
      sizes.at(large).push_back(cost.bytes / 1024);
    }
  }
  add_row({"Time for 10,000 " + what, "ms", median(times[1]), "1,000", median(times[0]), target});
  add_row({"Heap for 10,000 " + what, "KiB", median(sizes[1]), "1,000", median(sizes[0]), target});
}
BENCHMARK_CAPTURE(growth, queue, queue_cost, "queued reads")->Iterations(15);
BENCHMARK_CAPTURE(growth, mirror, mirror_cost, "mirrored words")->Iterations(15);
BENCHMARK_CAPTURE(growth, tags, tags_cost, "tags", at_most(11))->Iterations(15);

}  // namespace
}  // namespace ptlink::bench
