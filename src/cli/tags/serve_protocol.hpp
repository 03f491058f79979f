#pragma once

// The lines of `serve`.

#include <chrono>
#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>

#include <ptlink/hmi/basic_hmi.hpp>

#include "base/file_bytes.hpp"
#include "cli/core/json.hpp"

namespace ptlink::cli {

inline constexpr std::size_t max_request_size = mebibyte;

/// What requests act on.
struct RequestTarget {
  BasicHmi& hmi;
  /// Does what `Hmi::sync` does.
  std::function<void(std::chrono::milliseconds timeout)> sync;
  /// Called when something was set.
  std::function<void()> changed;
  int first_screen = 1;
};

/// Carries out the request on one line, and returns the answer. A blank line gets none.
std::optional<Json> answer_request(const RequestTarget& target, std::string_view line);

Json to_json(const HmiChange& change);

}  // namespace ptlink::cli
