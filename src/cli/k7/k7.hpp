#pragma once

// The subcommands of `ptlink k7`. `station` is where the group stores `--station`.

#include <cstdint>
#include <string>
#include <vector>

#include <ptlink/k7/blocking_client.hpp>

#include "cli/core/command.hpp"
#include "cli/core/connection.hpp"

namespace ptlink::cli {

void add_k7_monitor(Command& group, const int& station);
void add_k7_sim(Command& group, const int& station);

/// Checks a command, and only then opens the port. Sends nothing.
OpenClient<k7::BlockingClient> connect_plc(const Context& context, int station,
                                           const k7::AnyCommand& command);

/// Reads the values that users type for the items from `first` on. Throws `BadInput`.
std::vector<std::uint16_t> parse_plc_values(k7::Address first,
                                            const std::vector<std::string>& texts);

/// "on" or "off" for a bit, and otherwise the number.
std::string show_plc_value(const k7::Address& address, std::uint16_t value);
/// A boolean for a bit, and otherwise the number.
Json plc_value_json(const k7::Address& address, std::uint16_t value);

}  // namespace ptlink::cli
