#include "memory_link/session/repeat_tracker.hpp"

#include <algorithm>
#include <utility>

#include <ptlink/protocol/frame.hpp>

namespace ptlink::session {
namespace {

// In a longer silence the cable may have been out, and a notification lost without a trace.
constexpr std::chrono::seconds longest_harmless_silence{1};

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

bool RepeatTracker::follows_another(std::string_view notification) const {
  return !last_.empty() && without_nuls(notification) != last_;
}

void RepeatTracker::damaged(std::string_view bytes, TimePoint now) {
  notice_silence(now);
  answered_ = false;
  const bool continues = std::exchange(since_damage_, Since::nothing) == Since::nothing;
  if (window_ == Window::repeat_taken) {
    window_ = Window::repeat_due;  // The damage may hide a different notification.
  }
  // The damaged frame may be the repeat itself. Do not renew the tries, or we could ask for ever.
  if (asking()) {
    return;
  }
  tries_left_ = tries_;
  track_ = std::min(track_, Track::unbroken);
  if (!continues || damage_.size() > wire::max_frame_size) {
    damage_.clear();
  }
  damage_ += bytes;
}

void RepeatTracker::sound_frame(TimePoint now) {
  notice_silence(now);
  last_heard_ = now;
  since_damage_ = std::max(since_damage_, Since::sound_frame);
}

RepeatTracker::Verdict RepeatTracker::judge(std::string_view notification, bool suspect) {
  // Of a run of equal notifications, at most one is the repeat.
  if (window_ == Window::repeat_due && without_nuls(notification) == last_) {
    window_ = Window::repeat_taken;
    answered_ = true;
    // Two copies in one window: one of them was real.
    if (track_ == Track::withheld) {
      return deliver(notification);
    }
    track_ = Track::current;
    return dropped();
  }
  if (suspect && notification != unconfirmed_) {
    unconfirmed_ = notification;
    return Verdict::unconfirmed;
  }
  answered_ = true;
  if (is_new(notification)) {
    return deliver(notification);
  }
  remember(notification, Track::withheld);
  return dropped();
}

// A repeat may be a button press from long ago. It is new only if the damage was that notification.
bool RepeatTracker::is_new(std::string_view notification) const {
  if (window_ == Window::closed || window_ == Window::no_repeat || track_ >= Track::current) {
    return true;
  }
  const bool could_hold_it = 2 * damage_.size() >= notification.size();
  return resembles(damage_, notification) || (track_ == Track::unbroken && could_hold_it);
}

RepeatTracker::Verdict RepeatTracker::dropped() const {
  return since_damage_ == Since::delivery ? Verdict::drop_unsure : Verdict::drop;
}

RepeatTracker::Verdict RepeatTracker::deliver(std::string_view notification) {
  remember(notification, Track::current);
  since_damage_ = Since::delivery;
  return Verdict::deliver;
}

void RepeatTracker::remember(std::string_view notification, Track track) {
  track_ = track;
  if (std::string plain = without_nuls(notification); plain != last_) {
    last_ = std::move(plain);
    if (window_ == Window::repeat_taken) {
      window_ = Window::repeat_due;
    }
  }
}

void RepeatTracker::asked() {
  window_ = Window::repeat_due;
  answered_ = false;
}

void RepeatTracker::nothing_to_repeat() {
  if (asking()) {
    last_.clear();
    track_ = Track::current;
    window_ = Window::no_repeat;
    answered_ = true;
  }
}

void RepeatTracker::fence_answered() {
  if (std::exchange(window_, Window::closed) == Window::closed) {
    return;
  }
  track_ = std::min(track_, Track::current);
  if (answered_) {
    tries_left_ = 0;
  } else if (use_try() == 0) {
    lose_track();
  }
}

void RepeatTracker::timed_out() {
  use_try();
  lose_track();
}

// A repeat that is due is still expected: a gateway may hand it over on the next connection.
void RepeatTracker::link_down() {
  tries_left_ = 0;
  lose_track();
}

void RepeatTracker::notice_silence(TimePoint now) {
  if (now - last_heard_ > longest_harmless_silence) {
    track_ = Track::lost;
  }
}

// Forgets the damaged frame: after an outage, a repeat of it would be an old button press.
void RepeatTracker::lose_track() {
  track_ = Track::lost;
  damage_.clear();
}

int RepeatTracker::use_try() {
  tries_left_ = std::max(tries_left_ - 1, 0);
  return tries_left_;
}

}  // namespace ptlink::session
