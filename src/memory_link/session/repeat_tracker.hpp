#pragma once

#include <string>
#include <string_view>

#include "link/session/time.hpp"

namespace ptlink::session {

/// Gets a damaged notification back with `RR`, and keeps the repeat from being delivered twice, or
/// as new when it is old.
///
/// The repeat looks like any notification. All that is known is that it comes in the window between
/// `RR` and the next answered fence, and that it equals the notification that the terminal sent
/// before it.
class RepeatTracker {
 public:
  enum class Verdict {
    deliver,
    drop,
    drop_unsure,  ///< Drop it, and report a loss: it may have been a true second one.
    unconfirmed,  ///< Treat it as damage: it is suspect, and no second copy has agreed.
  };

  /// `tries` bounds the requests and timeouts that one stretch of damage can cause.
  explicit RepeatTracker(int tries) : tries_{tries} {}

  /// Whether it needs the line, for `RR` or for the fence behind one.
  [[nodiscard]] bool wanted() const { return tries_left_ > 0; }

  /// Whether a repeat may still come.
  [[nodiscard]] bool asking() const { return window_ != Window::closed; }

  /// Whether the last notification that came was a different one.
  [[nodiscard]] bool follows_another(std::string_view notification) const;

  /// Damage arrived, and the loss has been reported.
  void damaged(std::string_view bytes, TimePoint now);
  /// A sound frame arrived, which ends a stretch of damage.
  void sound_frame(TimePoint now);
  /// A `suspect` notification counts only when a second copy agrees.
  Verdict judge(std::string_view notification, bool suspect);

  void asked();
  void nothing_to_repeat();
  void fence_answered();
  void timed_out();
  void link_down();

 private:
  enum class Window {
    closed,
    repeat_due,    // The next copy of `last_` will be taken for the repeat.
    repeat_taken,  // One has been, so the next is a true second one.
    no_repeat,     // The terminal has nothing to repeat.
  };

  /// How well `last_` is known to be the terminal's last notification.
  enum class Track {
    lost,      // The terminal may have sent others, at any time.
    unbroken,  // The terminal has been heard all the time since.
    current,   // It came after the damage, so any other is newer still.
    withheld,  // The same, but it was kept back because it may be old.
  };

  /// What has happened since the last damage.
  enum class Since { nothing, sound_frame, delivery };

  [[nodiscard]] bool is_new(std::string_view notification) const;
  [[nodiscard]] Verdict dropped() const;
  Verdict deliver(std::string_view notification);
  void remember(std::string_view notification, Track track);
  void notice_silence(TimePoint now);
  void lose_track();
  int use_try();

  int tries_;
  int tries_left_ = 0;
  bool answered_ = false;  // Whether `RR` has drawn an answer that no damage has followed.

  Window window_ = Window::closed;
  Track track_ = Track::lost;
  Since since_damage_ = Since::delivery;
  TimePoint last_heard_{};

  std::string last_;
  std::string damage_;  // The latest stretch that cannot have been a repeat.
  std::string unconfirmed_;
};

}  // namespace ptlink::session
