#include "link/session/timeout_guard.hpp"

#include <utility>

#include <ptlink/protocol/frame.hpp>

namespace ptlink::session {
namespace {

// Endless noise must not put a timeout off for ever.
constexpr int max_reads = 16;

}  // namespace

TimeoutGuard::Verdict TimeoutGuard::judge(const HostLine& line, std::size_t unsent) {
  looking_ = true;
  if (unsent > 0 && line.now() >= line.sent_by()) {
    const auto tries_used = (line.now() - line.sent_by()) / line.options().timeout;
    answer_due_ = line.deadline_for(unsent + wire::max_frame_size);
    return tries_used > line.options().retries ? Verdict::stalled : Verdict::look_again;
  }
  if (line.now() < answer_due_) {
    return Verdict::look_again;
  }
  const std::uint64_t bytes = line.counters().bytes_received;
  const bool more_came = std::exchange(bytes_seen_, bytes) != bytes;
  const bool may_be_unread = reads_ == 0 || (more_came && reads_ < max_reads);
  ++reads_;
  return may_be_unread ? Verdict::look_again : Verdict::time_out;
}

}  // namespace ptlink::session
