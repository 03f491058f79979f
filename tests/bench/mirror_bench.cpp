// The bytes that a mirror saves, counted by a real client.

#include <numeric>

#include <ptlink/ptlink.hpp>
#include <ptlink/sim.hpp>

#include "table.hpp"
#include "workload.hpp"

namespace ptlink::bench {
namespace {

template <typename Action>
double bytes_for(BlockingClient& client, Action action) {
  const Counters before = client.counters();
  action();
  const Counters after = client.counters();
  return static_cast<double>(after.bytes_sent - before.bytes_sent + after.bytes_received -
                             before.bytes_received);
}

void dashboard(benchmark::State& state) {
  const bool response = state.range() != 0;
  const Options options{.response = response ? ResponseSwitch::on : ResponseSwitch::off};
  sim::Terminal terminal{{.response = response}};
  const sim::Server server{terminal};
  BlockingClient client{server.port(), options};
  Mirror mirror{SystemAreas{}, options};
  Words words = random_words(200);
  std::vector<std::size_t> addresses(words.size());
  std::iota(addresses.begin(), addresses.end(), 0);
  const auto set_all = [&] {
    for (const std::size_t address : addresses) {
      mirror.set_word(static_cast<int>(address), words[address]);
    }
  };
  set_all();
  mirror.flush(client);

  std::mt19937 random{2};
  std::vector<double> mirrored;
  std::vector<double> rewritten;
  double worst_mirrored = 0;
  double worst_single = 1;
  while (state.KeepRunning()) {
    std::ranges::shuffle(addresses, random);
    const auto changed = std::span{addresses}.first(words.size() / 20);
    for (const std::size_t address : changed) {
      words[address] = static_cast<std::uint16_t>(random());
    }
    set_all();
    mirrored.push_back(bytes_for(client, [&] { mirror.flush(client); }));
    rewritten.push_back(bytes_for(client, [&] { client.exec(WriteWords{.values = words}); }));
    const double single = bytes_for(client, [&] {
      for (const std::size_t address : changed) {
        client.exec(WriteWords{.first = static_cast<int>(address), .values = {words[address]}});
      }
    });
    if (mirrored.back() / single > worst_mirrored / worst_single) {
      worst_mirrored = mirrored.back();
      worst_single = single;
    }
  }
  const std::string name = response ? "Mirror" : "Mirror, Response off";
  add_row({name + ": a tick of 200 words, 5% changed", "bytes", median(mirrored), "rewriting all",
           median(rewritten), at_most(0.25)});
  add_row({name + ": its worst tick", "bytes", worst_mirrored, "one write per change", worst_single,
           at_most(1)});
}
BENCHMARK(dashboard)->Arg(1)->Arg(0)->Iterations(500);

}  // namespace
}  // namespace ptlink::bench
