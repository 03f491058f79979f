#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "k7/codec/planned_request.hpp"

namespace ptlink::k7 {

/// Keeps one station's late replies from being taken for new ones.
///
/// A reply repeats only the opcode of its request, and a station answers in order. So a request may
/// go out only when no older one with its opcode can still be answered, and a reply proves that all
/// the requests ahead of the first one that it fits are over.
///
/// A fence is a harmless request sent for that proof alone. It asks nothing new of the PLC: it
/// reads the command's own address several times in one `RSS`, and the number of values marks its
/// reply. A NAK holds no values, so when fences are refused they take turns between `RSS` and
/// `RSB`.
class ReplyOrder {
 public:
  /// `seed` should be random, since other programs have had the port.
  explicit ReplyOrder(std::uint32_t seed) : fence_number_{seed} {}

  /// Calls for two different fences. The port's last user may still be owed replies, and one of
  /// them could look like the reply to our first fence. Two such chances in a row are unlikely.
  void port_reopened() { fences_due_ = fences_after_opening; }

  /// The fence to send before `request`, or nothing if it may go. `address` is the command's.
  std::optional<PlannedRequest> fence_before(const PlannedRequest& request, const Address& address);

  /// The request is owed a reply from now on.
  void sent(const PlannedRequest& request);
  /// Takes note of any sound reply from the station.
  void heard(const Message& reply);
  /// The last fence drew `reply`, or nothing that could be read.
  void fence_ended(const std::optional<Message>& reply);

 private:
  static constexpr int fences_after_opening = 2;

  /// Equal requests in a row, any of which may still be answered.
  struct Run {
    PlannedRequest request;
    int count = 1;
  };

  PlannedRequest new_fence(const Address& address);

  std::deque<Run> owed_;
  int fences_due_ = fences_after_opening;
  std::uint32_t fence_number_;
  std::optional<PlannedRequest> unanswered_fence_;
  std::optional<Opcode> refused_fence_;
  std::optional<Opcode> doubtful_nak_;
};

/// Whether `reply` can be the answer to `request`.
bool fits(const Message& reply, const PlannedRequest& request);

}  // namespace ptlink::k7
