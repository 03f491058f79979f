#include "session/recovery.hpp"

#include <algorithm>
#include <utility>

#include <ptlink/protocol/frame.hpp>

namespace ptlink::session {
namespace {

// Whether `damage` is `frame` but for one small spot.
bool resembles(std::string_view damage, std::string_view frame) {
  constexpr std::ptrdiff_t spot = 3;
  const auto head = std::ranges::mismatch(frame, damage).in1 - frame.begin();
  const auto tail =
      std::mismatch(frame.rbegin(), frame.rend(), damage.rbegin(), damage.rend()).first -
      frame.rbegin();
  return head + tail + spot >= std::ssize(frame);
}

// Either copy of a notification may have gained a NUL on the way.
std::string without_nuls(std::string_view notification) {
  std::string plain{notification};
  std::erase(plain, '\0');
  return plain;
}

}  // namespace

void Recovery::damaged(std::string_view bytes) {
  loss_reported_ = true;
  answered_ = false;
  copy_discounted_ = false;  // The damage may hide a different notification.
  // It may be the repeat, which would be just as unreadable every time.
  if (asking_) {
    return;
  }
  tries_left_ = tries_;
  if (!std::exchange(damage_continues_, true) || damage_.size() > wire::max_frame_size) {
    damage_.clear();
  }
  damage_ += bytes;
}

Recovery::Verdict Recovery::judge(std::string_view notification, bool suspect) {
  // Of a run of equal notifications, at most one is the repeat.
  if (repeat_due_ && without_nuls(notification) == last_ &&
      !std::exchange(copy_discounted_, true)) {
    answered_ = true;
    // Two copies in one window: one of them was real.
    if (last_withheld_) {
      return deliver(notification);
    }
    return loss_reported_ ? Verdict::drop : Verdict::drop_unsure;
  }
  if (suspect && notification != unconfirmed_) {
    unconfirmed_ = notification;
    return Verdict::unconfirmed;
  }
  answered_ = true;
  return repeat_due_ && !history_known_ ? judge_without_history(notification)
                                        : deliver(notification);
}

// The repeat may be a button press from long before the link came up. It is news only if the damage
// was a copy of it.
Recovery::Verdict Recovery::judge_without_history(std::string_view notification) {
  if (resembles(damage_, notification)) {
    return deliver(notification);
  }
  remember(notification);
  last_withheld_ = true;
  return loss_reported_ ? Verdict::drop : Verdict::drop_unsure;
}

Recovery::Verdict Recovery::deliver(std::string_view notification) {
  remember(notification);
  last_withheld_ = false;
  loss_reported_ = false;
  return Verdict::deliver;
}

void Recovery::remember(std::string_view notification) {
  history_known_ = true;
  if (std::string plain = without_nuls(notification); plain != last_) {
    last_ = std::move(plain);
    copy_discounted_ = false;
  }
}

void Recovery::asked() {
  asking_ = true;
  repeat_due_ = true;
  copy_discounted_ = false;
  answered_ = false;
}

void Recovery::nothing_to_repeat() {
  if (asking_) {
    last_.clear();
    history_known_ = true;
    repeat_due_ = false;
    answered_ = true;
  }
}

void Recovery::fence_answered() {
  if (!std::exchange(asking_, false)) {
    return;
  }
  repeat_due_ = false;
  last_withheld_ = false;
  if (answered_) {
    tries_left_ = 0;
  } else if (use_try() == 0) {
    lose_track();
  }
}

void Recovery::timed_out() {
  use_try();
  lose_track();
}

// An open window stays open: a gateway may hand over the repeat on the next connection.
void Recovery::link_down() {
  tries_left_ = 0;
  damage_.clear();
  lose_track();
}

void Recovery::lose_track() {
  history_known_ = false;
  last_withheld_ = false;
}

int Recovery::use_try() {
  tries_left_ = std::max(tries_left_ - 1, 0);
  return tries_left_;
}

}  // namespace ptlink::session
