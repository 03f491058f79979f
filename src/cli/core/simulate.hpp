#pragma once

// What the `sim` subcommands of all protocols share.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <ptlink/sim/device.hpp>
#include <ptlink/sim/faults.hpp>
#include <ptlink/sim/gateway.hpp>
#include <ptlink/sim/server.hpp>

#include "cli/core/command.hpp"
#include "cli/core/context.hpp"
#include "cli/core/input_actions.hpp"

namespace ptlink::cli {

/// Where to listen on TCP.
struct ListenAddress {
  std::string ip = "127.0.0.1";
  int port = 0;  ///< 0 picks a free one.

  bool operator==(const ListenAddress&) const = default;
};

/// Takes "4001", "0.0.0.0:4001" or "[::]:4001".
Binding listen_address(std::optional<ListenAddress>& target);

/// Where a simulated device is served, and over what kind of line.
struct SimulateOptions {
  std::string pty{};
  std::optional<ListenAddress> listen{};
  std::optional<int> pace{};
  sim::Faults faults{};
  sim::GatewayOptions gateway{};
};

/// Declares `--pty`, `--listen`, `--pace` and the options of faults and of the gateway.
void add_simulate_options(Command& command, SimulateOptions& options);

/// Serves a device for as long as it lives.
class Simulation {
 public:
  /// `observer` sees every frame; see `sim::LineOptions`.
  Simulation(Context& context, const SimulateOptions& options, sim::Device& device,
             std::vector<InputAction> actions,
             std::function<void(const sim::Passage&)> observer = {});

  [[nodiscard]] sim::Server& server() { return server_; }

  /// The given actions, which run while nothing else uses the device, and those that every device
  /// has. Any thread may run them.
  [[nodiscard]] const std::vector<InputAction>& actions() const { return actions_; }

  /// Prints the port, and the address of a web page if there is one. Then runs the lines of
  /// standard input as actions until Ctrl-C or "quit". The end of the input ends nothing.
  void run(const std::optional<std::string>& page = {});

 private:
  Context& context_;
  Interrupt::Guard orderly_end_;  // Ctrl-C must leave time to remove the link to the pty.
  sim::Server server_;
  std::vector<InputAction> actions_;
};

/// Makes a `Simulation` and runs it.
void simulate(Context& context, const SimulateOptions& options, sim::Device& device,
              const std::vector<InputAction>& actions = {});

}  // namespace ptlink::cli
