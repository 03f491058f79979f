#pragma once

#include <chrono>
#include <optional>

#include <ptlink/protocol/error.hpp>
#include <ptlink/session/trace.hpp>

namespace ptlink {

/// The health of an `Hmi`'s link. May gain fields.
struct HmiStats {
  /// May gain values.
  enum class Link {
    starting,  ///< It has been neither up nor down yet.
    up,
    down,
    closed,
  };

  Link link = Link::starting;
  std::optional<Error> link_error{};  ///< Why the link was last down, if it has been.
  Counters counters{};
  /// What the terminal's slower answers take beyond their wire time. Empty before the first.
  std::optional<std::chrono::microseconds> answer_time{};
  std::chrono::milliseconds hold_time{};  ///< The one in force.
};

}  // namespace ptlink
