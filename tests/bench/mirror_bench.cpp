// The bytes that a mirror saves, counted by a real client.

#include <limits>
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

// With Response off, no plan gets by with less than one fence a frame. This tries every split.
double fewest_fenced_bytes(const Words& words, std::span<const std::size_t> changed) {
  const std::size_t fence = wire::encode_request(wire::Read{}).size +
                            wire::encode_message(wire::Data{.values = {0xFFFF}}).size;
  std::vector<std::size_t> changes{changed.begin(), changed.end()};
  std::ranges::sort(changes);
  std::vector<std::size_t> fewest(changes.size() + 1, std::numeric_limits<std::size_t>::max());
  fewest[0] = 0;
  for (std::size_t first = 0; first < changes.size(); ++first) {
    for (std::size_t last = first; last < changes.size() && changes[last] - changes[first] < 50;
         ++last) {
      const auto run = std::span{words}.subspan(changes[first], changes[last] - changes[first] + 1);
      const std::size_t frame = wire::encode_request(wire::Write{.values = as_values(run)}).size;
      fewest[last + 1] = std::min(fewest[last + 1], fewest[first] + frame + fence);
    }
  }
  return static_cast<double>(fewest.back());
}

void dashboard(benchmark::State& state) {
  const bool response = state.range() != 0;
  const Options options{.response = response ? ResponseSwitch::on : ResponseSwitch::off};
  sim::Terminal terminal{{.response = response}};
  const sim::Server server{terminal};
  BlockingClient client{server.port(), options};
  client.exec(FillWords{.last = 9999, .value = 0xFFFF});  // So that all fences are as long.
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
  std::vector<double> usual;
  double worst_mirrored = 0;
  double worst_bound = 1;
  while (state.KeepRunning()) {
    std::ranges::shuffle(addresses, random);
    const auto changed = std::span{addresses}.first(words.size() / 20);
    for (const std::size_t address : changed) {
      words[address] = static_cast<std::uint16_t>(random());
    }
    set_all();
    mirrored.push_back(bytes_for(client, [&] { mirror.flush(client); }));
    const auto write_all = [&] {
      client.exec(WriteWords{.values = words});
    };
    const auto write_each = [&] {
      for (const std::size_t address : changed) {
        client.exec(WriteWords{.first = static_cast<int>(address), .values = {words[address]}});
      }
    };
    usual.push_back(response ? bytes_for(client, write_all) : fewest_fenced_bytes(words, changed));
    const double bound = response ? bytes_for(client, write_each) : usual.back();
    if (mirrored.back() / bound > worst_mirrored / worst_bound) {
      worst_mirrored = mirrored.back();
      worst_bound = bound;
    }
  }
  const std::string name = response ? "Mirror" : "Mirror, Response off";
  const std::string minimum = "the fewest at one fence a frame";
  add_row({name + ": a tick of 200 words, 5% changed", "bytes", median(mirrored),
           response ? "rewriting all" : minimum, median(usual), at_most(response ? 0.25 : 1)});
  add_row({name + ": its worst tick", "bytes", worst_mirrored,
           response ? "one write per change" : minimum, worst_bound, at_most(1)});
}
BENCHMARK(dashboard)->Arg(1)->Arg(0)->Iterations(500);

}  // namespace
}  // namespace ptlink::bench
