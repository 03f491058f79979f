// Writes to an IMO K7 or LS MASTER-K PLC, reads back, and polls through a monitor.
//
//     ptlink k7 --station 1 sim --pty /tmp/plc &
//     k7_poll /tmp/plc

#include <cstdint>
#include <iostream>
#include <vector>

#include <ptlink/k7/blocking_client.hpp>

namespace k7 = ptlink::k7;

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: k7_poll PORT\n";
    return 2;
  }
  try {
    k7::BlockingClient plc{argv[1]};
    const k7::Address recipe = k7::parse_address("%DW100");
    const k7::Address start = k7::parse_address("%MX001F");

    plc.exec(k7::Write{.station = 1, .first = recipe, .values = {3, 1, 4}});
    const std::vector<std::uint16_t> words =
        plc.exec(k7::Read{.station = 1, .first = recipe, .count = 3});
    std::cout << "recipe: " << words[0] << ' ' << words[1] << ' ' << words[2] << '\n';

    const k7::Monitor watch{.number = 0, .read = k7::Read{.station = 1, .first = start}};
    std::cout << "start: " << plc.exec(watch)[0] << '\n';
    plc.exec(k7::Write{.station = 1, .first = start, .values = {1}});
    std::cout << "start: " << plc.exec(watch)[0] << '\n';
  } catch (const ptlink::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
