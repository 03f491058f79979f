#pragma once

// Commands, frames and results, all reduced to single items, so that the models can compare them
// without knowing how the session splits or retries anything.

#include <compare>
#include <cstdint>
#include <string>
#include <vector>

#include <ptlink/protocol/commands.hpp>
#include <ptlink/protocol/messages.hpp>
#include <ptlink/session/detail/memory_link.hpp>
#include <ptlink/sim/terminal.hpp>

namespace ptlink::test {

/// The four areas in their order, and what else a command can be about.
enum class Space { word, numeral, string, bit, comment, ping, transmit_mode };

/// A value that was read from, or is to be written to, one place.
struct Item {
  Space space = Space::word;
  int address = 0;
  std::uint32_t number = 0;
  std::string text{};
  WordOp op = WordOp::overwrite;

  auto operator<=>(const Item&) const = default;

  [[nodiscard]] bool once_only() const {
    return op == WordOp::bit_xor || space == Space::transmit_mode;
  }
};

using Items = std::vector<Item>;

/// What a command or a frame is to change, in order; nothing if it only reads.
Items changes_of(const AnyCommand& command);
Items changes_of(const wire::Request& request);

/// What the terminal holds now of all that `request` reads.
Items holdings_of(const sim::Terminal& terminal, const wire::Request& request);

/// What a reply, or the result of a command, claims that the terminal holds.
Items claims_of(const wire::Message& message);
Items claims_of(const AnyCommand& command, const detail::MemoryLink::Reply& reply);

/// How many items `command` reads.
int read_count_of(const AnyCommand& command);
bool is_verified(const AnyCommand& command);

std::string to_string(const Item& item);

}  // namespace ptlink::test
