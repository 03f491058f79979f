#pragma once

// The results that all protocols share.

namespace ptlink {

/// The result of a command that has nothing to report.
struct Done {
  bool operator==(const Done&) const = default;
};

/// The result of a write, also of one that failed.
struct Written {
  /// How many items, counted from the first, the device has confirmed. After a failure, the items
  /// of the one request that was in flight may or may not have been written too.
  int confirmed = 0;

  bool operator==(const Written&) const = default;
};

}  // namespace ptlink
