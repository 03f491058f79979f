#pragma once

// Reaching a terminal that speaks memory link.

#include <functional>
#include <string>

#include <ptlink/client/blocking_client.hpp>
#include <ptlink/protocol/messages.hpp>
#include <ptlink/sim/terminal.hpp>

#include "cli/core/connection.hpp"
#include "cli/core/context.hpp"

namespace ptlink::cli {

using TerminalConnection = OpenClient<BlockingClient>;

/// Whether `--model` names an NS.
bool is_ns(const Context& context);

/// An NS for any NT, and an NT for an NS.
Model other_family(Model model);

/// The lowest number of the model's screens.
int first_screen(const Context& context);

/// "$B16384 and $W16384".
std::string describe_notice_start(const Context& context);

/// A simulated terminal that matches the shared options, its clock showing the local time.
sim::TerminalOptions simulated_terminal_options(const Context& context);

/// Makes such a terminal for `--port sim`.
DeviceFactory simulated_terminal(const Context& context);

/// Opens the port. Sends nothing.
TerminalConnection connect_terminal(const Context& context);
TerminalConnection connect_terminal(const Context& context, Options options);

/// Checks a command, and only then opens the port and runs it.
template <typename Command>
typename Command::Result exec_once(const Context& context, const Command& command) {
  check(command, context.memory_link_options());
  return connect_terminal(context)->exec(command);
}

/// Runs `step`, which must be safe to repeat. If the port is lost, says so, waits for it to be
/// reopened and runs the step again, up to `--retries` times.
void persist(const Context& context, BlockingClient& client, const std::function<void()>& step);

/// Runs `step`, and returns false if the terminal proves to lack a command that it needs.
bool is_supported(BlockingClient& client, const std::function<void()>& step);

/// Pings. Returns false if the terminal has no such command, so that a read stood in for it.
bool ping_shows_mode(BlockingClient& client, Model model);

/// Whether the terminal lets `address` be read.
bool holds_address(BlockingClient& client, Area area, int address);

/// How many entries of `area` the terminal's screen data has, found by reading.
int find_table_size(BlockingClient& client, Model model, Area area);

/// The computer's local time.
DateTime computer_time();

}  // namespace ptlink::cli
