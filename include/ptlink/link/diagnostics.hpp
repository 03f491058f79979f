#pragma once

#include <string>

namespace ptlink {

/// What an error code cannot carry. A call that takes one fills it in as it completes. May gain
/// fields at the end.
struct Diagnostics {
  /// The operation, the cause and what to check, as in `Error::what`. Empty after a success.
  std::string message{};
};

}  // namespace ptlink
