#pragma once

// What the `sim` subcommands of all protocols share.

#include <optional>
#include <string>
#include <vector>

#include <ptlink/sim/device.hpp>
#include <ptlink/sim/faults.hpp>
#include <ptlink/sim/gateway.hpp>

#include "cli/core/command.hpp"
#include "cli/core/context.hpp"
#include "cli/core/input_actions.hpp"

namespace ptlink::cli {

/// Where a simulated device is served, and over what kind of line.
struct SimulateOptions {
  std::string pty{};
  std::optional<int> tcp_port{};
  std::optional<std::string> address{};
  std::optional<int> pace{};
  sim::Faults faults{};
  sim::GatewayOptions gateway{};
};

/// Declares `--pty`, `--listen`, `--pace` and the options of faults and of the gateway.
void add_simulate_options(Command& command, SimulateOptions& options);

/// Prints the port once it is ready, and serves `device` until Ctrl-C or a "quit" on standard
/// input. Other lines there run `actions`, while nothing else uses the device, or the actions that
/// every device has. The end of the input ends nothing.
void simulate(Context& context, const SimulateOptions& options, sim::Device& device,
              const std::vector<InputAction>& actions = {});

}  // namespace ptlink::cli
