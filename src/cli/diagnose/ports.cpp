#include <ptlink/io/ports.hpp>

#include "cli/core/context.hpp"
#include "cli/subcommands.hpp"

namespace ptlink::cli {
namespace {

void run_ports(const Context& context) {
  const std::vector<PortInfo> ports = context.process().serial_devices();
  if (ports.empty()) {
    context.console().note("No serial devices found. Is the adapter plugged in?");
    return;
  }
  Table table{{{"device"}, {"description"}, {"stable name"}}};
  for (const PortInfo& port : ports) {
    if (context.settings().json) {
      context.console().print(Json::object({{"device", port.device},
                                            {"description", port.description},
                                            {"stable_names", port.stable_names}}));
    }
    table.add_row({port.device, port.description,
                   port.stable_names.empty() ? "" : port.stable_names.front()});
  }
  if (!context.settings().json) {
    context.console().print(table);
  }
}

}  // namespace

void add_ports_command(Command& root) {
  root.add_subcommand("ports", "List this computer's serial devices")
      .describe(
          "It opens none of them. A stable name works as --port, and still finds the adapter after "
          "it is replugged.")
      .example("ptlink ports")
      .action(run_ports);
}

}  // namespace ptlink::cli
