#include <cstdint>
#include <cstdlib>
#include <vector>

#include <ptlink/ptlink.hpp>
#include <ptlink/sim.hpp>

int main() {
  ptlink::sim::Terminal terminal;
  const ptlink::sim::Server server{terminal};
  ptlink::BlockingClient pt{server.port()};

  const std::vector<std::uint16_t> words{0x0123, 0x8000};
  pt.exec(ptlink::WriteWords{.first = 10, .values = words});
  return pt.exec(ptlink::ReadWords{.first = 10, .count = 2}) == words ? EXIT_SUCCESS : EXIT_FAILURE;
}
