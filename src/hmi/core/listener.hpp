#pragma once

#include <cstddef>

#include "hmi/core/buttons.hpp"
#include "hmi/core/framer.hpp"
#include "hmi/core/memory_check.hpp"

namespace ptlink::hmi {

/// What the session knows of when a notification was made.
enum class Age {
  fresh,
  may_be_repeat,  ///< It came after `RR`.
  unknown,        ///< It came as the port opened, and a gateway may have kept it for long.
};

/// Takes what the terminal says apart, and hands each slot's share to the part that judges it.
class Listener {
 public:
  /// It keeps the references.
  Listener(const Wiring& wiring, const LinkMonitor& link, Store& store, MemoryCheck& memory,
           Buttons& buttons, ChangeQueue& changes)
      : wiring_{wiring},
        link_{link},
        store_{store},
        memory_{memory},
        buttons_{buttons},
        changes_{changes} {}

  void take_notification(const Event& event, Age age, TimePoint now);
  /// `is_unheard` says that it is newer than one that has come, and so from this program's time.
  void take_old_notification(const Event& event, bool is_unheard, TimePoint now);
  void take_reading(const Frame& frame, const Reply& reply, TimePoint asked, TimePoint now);

 private:
  struct Notification {
    const Event& event;
    Age age;
    TimePoint time;
  };

  void take_hint(std::size_t slot);
  void on_button(std::size_t tag, const Block& block, const Notification& notification);
  void on_value(std::size_t tag, const Block& block, const Notification& notification);
  [[nodiscard]] bool is_old_news(std::size_t slot, const Raw& raw) const;
  void on_screen(int screen, bool with_status, const Notification& notification);
  void accept(std::size_t slot, const Raw& raw, const Notification& notification);

  const Wiring& wiring_;
  const LinkMonitor& link_;
  Store& store_;
  MemoryCheck& memory_;
  Buttons& buttons_;
  ChangeQueue& changes_;
  TimePoint last_notified_ = long_ago;
};

}  // namespace ptlink::hmi
