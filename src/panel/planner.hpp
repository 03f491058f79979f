#pragma once

#include <span>
#include <vector>

#include <ptlink/protocol/commands.hpp>
#include <ptlink/session/options.hpp>

#include "panel/cells.hpp"

namespace ptlink {

/// The cells from `first` to `last`, written by one frame.
struct PlannedFrame {
  int first = 0;
  int last = 0;
  bool fill = false;  ///< By a fill or a clear, which name a range and no list of values.
};

/// The frames that write the cells at `changes`, which ascend, in the fewest bytes: replies
/// included, and with no cell written twice. Between changes they cover only spare cells. Takes
/// time in proportion to the changes and the spare cells that a frame could reach.
std::vector<PlannedFrame> plan_frames(Area area, const Cells& cells, std::span<const int> changes,
                                      const Options& options);

/// The command that a session sends as exactly that frame.
AnyWrite to_write(const PlannedFrame& frame, Area area, const Cells& cells, bool verify);

}  // namespace ptlink
