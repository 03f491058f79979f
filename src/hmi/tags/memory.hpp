#pragma once

// Where tags lie in the terminal's memory, and the commands that reach them. Tags are completed
// ones.

#include <cstdint>
#include <optional>
#include <vector>

#include <ptlink/hmi/tags.hpp>
#include <ptlink/protocol/commands.hpp>
#include <ptlink/protocol/events.hpp>
#include <ptlink/session/detail/memory_link.hpp>

#include "hmi/tags/coding.hpp"

namespace ptlink::hmi {

using Reply = detail::MemoryLink::Reply;

/// Adjacent cells of one area.
struct Span {
  Area area = Area::word;
  int first = 0;
  int count = 1;

  [[nodiscard]] int end() const { return first + count; }
};

Span span_of(const Tag& tag);

/// What adjacent cells hold.
struct Block {
  Area area = Area::word;
  int first = 0;
  std::vector<Raw> cells{};

  [[nodiscard]] Span span() const { return {area, first, static_cast<int>(cells.size())}; }
};

/// The command that reads `span`, and what its reply says. Strings are read raw.
AnyCommand read_of(Span span);
Block block_of(Span span, const Reply& reply);

/// What a notification says of the memory. Nothing for other events.
std::optional<Block> block_of(const Event& event);

/// What `block` holds for `tag`. Nothing unless it has all of the tag's cells.
std::optional<Raw> extract(const Tag& tag, const Block& block, const HmiOptions& options);

/// The one-frame write that gives `tag` this value. A bit of a word goes by AND or OR.
AnyWrite write_of(const Tag& tag, const Raw& raw, const HmiOptions& options);

/// Joins a write onto the one before it. Both come from `write_of`, and are either for adjacent
/// tags that are no strings, or the same change to bits of one word.
void join(AnyWrite& write, const AnyWrite& next);

}  // namespace ptlink::hmi
