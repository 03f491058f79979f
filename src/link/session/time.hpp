#pragma once

#include <algorithm>
#include <chrono>
#include <optional>

namespace ptlink::session {

// Sessions are told the time; none of them calls the clock.
using TimePoint = std::chrono::steady_clock::time_point;
using Duration = std::chrono::nanoseconds;

/// The earlier of two times, either of which may be unset.
inline std::optional<TimePoint> earliest(std::optional<TimePoint> one,
                                         std::optional<TimePoint> other) {
  if (one && other) {
    return std::min(*one, *other);
  }
  return one ? one : other;
}

}  // namespace ptlink::session
