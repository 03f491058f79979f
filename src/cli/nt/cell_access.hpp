#pragma once

// Reading and writing any area alike. Only here does the tool pick the library's command for one.

#include <functional>
#include <span>
#include <vector>

#include <ptlink/client/blocking_client.hpp>

#include "cli/core/console.hpp"
#include "cli/nt/cells.hpp"
#include "hmi/tags/memory.hpp"

namespace ptlink::cli {

struct CellRange {
  Area area = Area::word;
  int first = 0;
  int count = 1;
};

struct WriteStyle {
  WordOp op = WordOp::overwrite;
  bool verify = false;
};

AnyCommand read_command(const CellRange& range);

/// `cells` is not empty, and follows address by address in one area.
AnyCommand write_command(std::span<const Cell> cells, const WriteStyle& style);

std::vector<Cell> read_cells(BlockingClient& client, const CellRange& range);

/// Calls `read` for each part of `ranges` that fits one request. If there are several, one progress
/// bar covers them all.
void for_each_request(Console& console, const std::vector<CellRange>& ranges,
                      const std::function<void(const CellRange&)>& read);

/// Runs a command whose result does not matter.
hmi::Reply exec_any(BlockingClient& client, const AnyCommand& command);

}  // namespace ptlink::cli
