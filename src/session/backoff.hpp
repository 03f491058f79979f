#pragma once

#include <algorithm>
#include <chrono>

#include <ptlink/session/link_options.hpp>

namespace ptlink::session {

/// The waits between tries to reopen a port.
class Backoff {
 public:
  std::chrono::milliseconds next(const LinkOptions& options) {
    last_ = std::max(options.reconnect_delay, std::min(2 * last_, options.max_reconnect_delay));
    return last_;
  }

  void reset() { last_ = {}; }

 private:
  std::chrono::milliseconds last_{0};
};

}  // namespace ptlink::session
