#include <cstdint>
#include <cstdlib>
#include <vector>

#include <ptlink/k7.hpp>
#include <ptlink/k7/sim.hpp>
#include <ptlink/sim/server.hpp>

int main() {
  const ptlink::k7::Address address = ptlink::k7::parse_address("%MW100");
  ptlink::sim::Plc plc;
  plc.set(0, address, 43507);
  const ptlink::sim::Server server{plc};
  ptlink::k7::BlockingClient client{server.port()};

  const std::vector<std::uint16_t> values = client.exec(ptlink::k7::Read{.first = address});
  return values.at(0) == 43507 ? EXIT_SUCCESS : EXIT_FAILURE;
}
