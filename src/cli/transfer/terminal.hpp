#pragma once

// Reaching, and simulating, a terminal that speaks Online Transfer.

#include <chrono>
#include <optional>
#include <string>

#include <ptlink/transfer/blocking_client.hpp>
#include <ptlink/transfer/sim.hpp>

#include "cli/core/connection.hpp"
#include "cli/core/simulate.hpp"

namespace ptlink::cli {

/// The library's model. Throws `BadInput` if `--model` does not speak Online Transfer.
transfer::Model transfer_model(const Context& context);

/// Reads and checks a backup file. Throws `Error`.
transfer::Backup load_backup(const std::string& path);

/// The options that backup, restore and history share.
struct TransferLinkArguments {
  transfer::Acknowledgement acknowledgement = transfer::Acknowledgement::per_item;
  std::optional<std::chrono::milliseconds> patience{};
};

void add_transfer_link_options(Command& command, TransferLinkArguments& arguments);

/// Whatever rests on silence is noted on the console.
transfer::Options transfer_options(const Context& context, const TransferLinkArguments& arguments);

/// "Reading screen 3 (3 of 7), 12 KiB so far".
std::string progress_line(const transfer::Progress& progress);

using TransferConnection = OpenClient<transfer::BlockingClient>;

/// Opens the port. Sends nothing.
TransferConnection connect_transfer(const Context& context, transfer::Options options,
                                    Interrupt::Turn turn = Interrupt::Turn::first);

/// The options of `sim` for these models.
struct TransferSimArguments {
  sim::TransferTerminalOptions terminal{};
  int sample_screens = 0;

  bool operator==(const TransferSimArguments&) const = default;
};

void add_transfer_sim_options(Command& command, TransferSimArguments& arguments);

/// `sim`, for these models. `backup_file` may be empty.
void simulate_transfer(Context& context, const SimulateOptions& options,
                       const TransferSimArguments& arguments, const std::string& backup_file);

}  // namespace ptlink::cli
