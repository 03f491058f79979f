#pragma once

// Reaching, and simulating, a terminal that speaks Online Transfer.

#include <string>

#include <ptlink/transfer/blocking_client.hpp>
#include <ptlink/transfer/sim.hpp>

#include "cli/core/connection.hpp"
#include "cli/core/serve.hpp"

namespace ptlink::cli {

/// The library's model. Throws `BadInput` if `--model` does not speak Online Transfer.
transfer::Model transfer_model(const Context& context);

/// Reads and checks a backup file. Throws `BadInput`.
transfer::Backup load_backup(const std::string& path);

/// Opens the port. Sends nothing.
Connection<transfer::BlockingClient> connect_transfer(const Context& context,
                                                      transfer::Options options);

/// The options of `sim` for these models.
struct TransferSimArguments {
  sim::TransferTerminalOptions terminal{};
  std::string backup_file{};
  int sample_screens = 0;

  bool operator==(const TransferSimArguments&) const = default;
};

void add_transfer_sim_options(Command& command, TransferSimArguments& arguments);

/// `sim`, for these models.
void serve_transfer(Context& context, const ServeOptions& options,
                    const TransferSimArguments& arguments);

}  // namespace ptlink::cli
