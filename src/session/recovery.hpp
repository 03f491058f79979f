#pragma once

#include <string>
#include <string_view>

namespace ptlink::session {

/// Gets a damaged notification back with `RR`, and keeps the repeat from being delivered twice.
///
/// The repeat looks like any notification. All that is known is that it comes between `RR` and the
/// next answered fence, and that it equals the notification that the terminal sent before it.
class Recovery {
 public:
  enum class Verdict {
    deliver,
    drop,
    drop_unsure,  ///< Drop it, and report a loss: it may have been a true second one.
    unconfirmed,  ///< Treat it as damage: it is suspect, and no second copy has agreed.
  };

  /// `tries` bounds the requests and timeouts that one stretch of damage can cause.
  explicit Recovery(int tries) : tries_{tries} {}

  /// Whether it needs the line, for `RR` or for the fence behind one.
  [[nodiscard]] bool wanted() const { return tries_left_ > 0; }

  /// Whether a repeat may still come.
  [[nodiscard]] bool asking() const { return asking_; }

  /// Damage arrived, and the loss has been reported.
  void damaged(std::string_view bytes);
  /// A sound frame arrived, which ends a stretch of damage.
  void sound_frame() { damage_continues_ = false; }
  /// A `suspect` notification counts only when a second copy agrees.
  Verdict judge(std::string_view notification, bool suspect);

  void asked();
  void nothing_to_repeat();
  void fence_answered();
  void timed_out();
  void link_down();

 private:
  Verdict judge_without_history(std::string_view notification);
  Verdict deliver(std::string_view notification);
  void remember(std::string_view notification);
  /// From here on, an unknown repeat may be a stale one.
  void lose_track();
  int use_try();

  int tries_;
  int tries_left_ = 0;

  std::string last_;            // The terminal's last notification, as far as we know.
  bool history_known_ = false;  // Whether a repeat other than `last_` must be news.
  bool last_withheld_ = false;  // Whether `last_` was kept back as possibly stale.
  bool loss_reported_ = false;  // Whether nothing was delivered since the last damage.
  std::string damage_;          // The latest stretch that cannot have been a repeat.
  bool damage_continues_ = false;
  std::string unconfirmed_;

  bool asking_ = false;  // From `RR` to the next answered fence.
  bool repeat_due_ = false;
  bool copy_discounted_ = false;  // Whether a copy of `last_` has been taken for the repeat.
  bool answered_ = false;
};

}  // namespace ptlink::session
