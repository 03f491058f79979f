#include "k7/reply_order.hpp"

#include <algorithm>
#include <utility>

#include <ptlink/k7/commands.hpp>

namespace ptlink::k7 {

std::optional<Tag> ReplyOrder::fence_before(const Tag& request) {
  if (!fence_ && (fences_due_ > 0 || request == settled_)) {
    fence_ = unused_tag(request);
    doubtful_answer_seen_ = false;
  }
  return fence_;
}

void ReplyOrder::fence_answered(bool doubtful) {
  if (doubtful && !std::exchange(doubtful_answer_seen_, true)) {
    return;
  }
  settled_ = std::exchange(fence_, std::nullopt);
  doubted_.reset();
  fences_due_ = std::max(fences_due_ - 1, 0);
}

void ReplyOrder::request_sent(const Tag& request) {
  doubted_ = request;
  fences_due_ = 1;
}

void ReplyOrder::request_acknowledged() {
  settled_.reset();
  doubted_.reset();
  fences_due_ = 0;
}

Tag ReplyOrder::unused_tag(const Tag& request) const {
  Tag tag = read_status;
  for (int number = first_monitor_; tag == settled_ || tag == doubted_ || tag == request;
       ++number) {
    tag = monitor_tag(run_monitor, number % monitor_count);
  }
  return tag;
}

}  // namespace ptlink::k7
