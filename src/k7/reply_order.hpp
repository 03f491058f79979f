#pragma once

#include <optional>

#include "k7/frame.hpp"

namespace ptlink::k7 {

/// Keeps one station's late replies from being taken for new ones.
///
/// A reply repeats only the tag of its request, and a station answers in order. So a request may go
/// out only when no older one with its tag can still be answered, and a reply to it proves that all
/// older ones are over. A fence is a harmless request sent for that proof alone: RST, or the run of
/// a monitor, whose number comes back even in a NAK.
///
/// An unanswered fence is repeated with the same tag, since the reply to any copy proves the same.
/// Its other copies may still be answered, so its tag stays barred until something later is. That
/// leaves at most three tags owed, however long the station is silent. In order, they are
/// `settled_`, `doubted_` and `fence_`.
class ReplyOrder {
 public:
  /// `first_monitor` should be random, since other programs have had the port.
  explicit ReplyOrder(int first_monitor) : first_monitor_{first_monitor} {}

  /// Calls for two different fences: whoever had the port meanwhile may be owed replies to a
  /// repeated fence that looks like our first, and after those to a request that looks like ours.
  void port_reopened() { fences_due_ = fences_after_opening; }

  /// The fence to send before a request with this tag, or nothing if the request may go.
  std::optional<Tag> fence_before(const Tag& request);

  /// A reply with the fence's tag came. `doubtful` says that it may be the refusal of some other,
  /// damaged request, which repeats the tag as the station misread it. It takes two of those.
  void fence_answered(bool doubtful);

  /// The request stays in doubt until it is acknowledged. A NAK does not end the doubt, because it
  /// may be the answer to a damaged frame, with ours still to come.
  void request_sent(const Tag& request);
  void request_acknowledged();

 private:
  static constexpr int fences_after_opening = 2;

  [[nodiscard]] Tag unused_tag(const Tag& request) const;

  int first_monitor_;
  int fences_due_ = fences_after_opening;
  std::optional<Tag> settled_;  ///< The fence last answered.
  std::optional<Tag> doubted_;  ///< The request sent since.
  std::optional<Tag> fence_;    ///< The fence sent since.
  bool doubtful_answer_seen_ = false;
};

}  // namespace ptlink::k7
