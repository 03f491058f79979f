// A shared library that holds ptlink, as a host application's plug-in would.

#include <ptlink/blocking.hpp>

extern "C" int plugin_reads_back(int word) {
  ptlink::sim::Terminal terminal;
  const ptlink::sim::Server server{terminal};
  ptlink::BlockingClient pt{server.port()};
  pt.exec(ptlink::WriteWords{.values = {static_cast<std::uint16_t>(word)}});
  return pt.exec(ptlink::ReadWords{}).front();
}
