#pragma once

#include <cstddef>
#include <cstdint>

#include "link/session/host_line.hpp"
#include "link/session/time.hpp"

namespace ptlink::session {

/// Decides when a deadline that has passed counts as a timeout. It does not while the answer may be
/// waiting to be read, as after a slow handler, or while flow control holds the request back.
class TimeoutGuard {
 public:
  enum class Verdict {
    look_again,  ///< Read for a moment, and ask again.
    time_out,
    stalled,  ///< The output has been stuck for as long as all the tries take.
  };

  /// `unsent` is how many bytes have not left the port's driver.
  Verdict judge(const HostLine& line, std::size_t unsent);

  /// Whether the last verdict was to look again.
  [[nodiscard]] bool looking() const { return looking_; }

 private:
  bool looking_ = false;
  TimePoint answer_due_ = TimePoint::min();
  int reads_ = 0;
  std::uint64_t bytes_seen_ = 0;
};

}  // namespace ptlink::session
