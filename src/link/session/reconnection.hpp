#pragma once

#include <chrono>
#include <string_view>

#include <ptlink/protocol/error.hpp>

#include "link/session/host_line.hpp"
#include "link/session/time.hpp"

namespace ptlink::session {

/// When to open a port again, and what to say about having lost it.
class Reconnection {
 public:
  /// The next wait. Each is twice the one before, up to the limit.
  std::chrono::milliseconds next_delay(const LinkOptions& options);
  /// The device has answered, so the waits start afresh.
  void reset() { delay_ = {}; }

  /// The error for a port that has just gone away.
  Error explain_loss(HostLine& line, std::string_view reason);

 private:
  std::chrono::milliseconds delay_{0};
  int recent_losses_ = 0;
  TimePoint last_loss_{};
};

}  // namespace ptlink::session
