#pragma once

// What the session asks of any command.

#include <string>

#include <ptlink/k7/commands.hpp>

namespace ptlink::k7 {

int station_of(const AnyCommand& command);

/// How many items a checked command reads or writes.
int item_count(const AnyCommand& command);

bool is_write(const AnyCommand& command);

/// "reading 3 items from %MW100 of station 1", for messages.
std::string describe(const AnyCommand& command);

}  // namespace ptlink::k7
