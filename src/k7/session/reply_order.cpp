#include "k7/session/reply_order.hpp"

#include <algorithm>
#include <utility>

#include "k7/codec/frame.hpp"

namespace ptlink::k7 {
namespace {

// A fence reads its address from 2 to 9 times.
constexpr int fewest_fence_blocks = 2;
constexpr std::uint32_t fence_sizes = 8;

// Reaching this takes many timeouts, so the oldest request is long over.
constexpr std::size_t max_runs = 16;

}  // namespace

bool fits(const Message& reply, const PlannedRequest& request) {
  return reply.opcode == request.opcode &&
         (reply.kind == Message::Kind::nak || decode_values(request, reply.body).has_value());
}

std::optional<PlannedRequest> ReplyOrder::fence_before(const PlannedRequest& request,
                                                       const Address& address) {
  const auto could_pass_for_it = [&request](const Run& run) {
    return run.request.opcode == request.opcode;
  };
  if (fences_due_ == 0 && std::ranges::none_of(owed_, could_pass_for_it)) {
    unanswered_fence_.reset();
    refused_fence_.reset();
    return std::nullopt;
  }
  // Repeat the same fence until it is answered. With a new one for each try, a station that is
  // always one timeout late would never answer the latest.
  if (!unanswered_fence_) {
    unanswered_fence_ = new_fence(address);
  }
  return unanswered_fence_;
}

PlannedRequest ReplyOrder::new_fence(const Address& address) {
  if (refused_fence_ &&
      (owed_.empty() ? *refused_fence_ : owed_.front().request.opcode) == read_blocks) {
    return run_fence(address);
  }
  const auto blocks = fewest_fence_blocks + static_cast<int>(fence_number_++ % fence_sizes);
  return block_fence(address, blocks);
}

void ReplyOrder::sent(const PlannedRequest& request) {
  if (!owed_.empty() && owed_.back().request == request) {
    ++owed_.back().count;
    return;
  }
  if (owed_.size() == max_runs) {
    owed_.pop_front();
  }
  owed_.push_back({.request = request});
}

void ReplyOrder::heard(const Message& reply) {
  // An unknown code may refuse some other, damaged request, and repeat the opcode as the station
  // misread it. It takes two of those.
  const bool doubtful = reply.kind == Message::Kind::nak && !has_known_meaning(nak_code_in(reply));
  if (doubtful && doubtful_nak_ != reply.opcode) {
    doubtful_nak_ = reply.opcode;
    return;
  }
  doubtful_nak_.reset();
  const auto first =
      std::ranges::find_if(owed_, [&reply](const Run& run) { return fits(reply, run.request); });
  if (first != owed_.end()) {
    owed_.erase(owed_.begin(), --first->count == 0 ? std::next(first) : first);
  }
}

void ReplyOrder::fence_ended(const std::optional<Message>& reply) {
  if (!reply) {
    // A PLC may lack `RSB`, so that is not insisted on.
    if (std::exchange(refused_fence_, std::nullopt)) {
      unanswered_fence_.reset();
    }
    return;
  }
  const bool refused = reply->kind == Message::Kind::nak;
  if (refused && doubtful_nak_) {
    return;
  }
  unanswered_fence_.reset();
  refused_fence_ = refused ? std::optional{reply->opcode} : std::nullopt;
  fences_due_ = std::max(fences_due_ - 1, 0);
}

}  // namespace ptlink::k7
