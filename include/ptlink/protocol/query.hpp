#pragma once

#include <functional>

namespace ptlink {

/// A command whose result is interpreted before the caller sees it. Clients run it like any other.
template <typename Command, typename Value>
struct Query {
  using Result = Value;  ///< Must be default-constructible.
  Command command{};
  /// Called only after success. It may throw `Error`, which becomes the query's error.
  std::function<Value(const typename Command::Result&)> interpret{};
};

}  // namespace ptlink
