#pragma once

#include <cstddef>

#include "hmi/core/buttons.hpp"
#include "hmi/core/framer.hpp"
#include "hmi/core/memory_check.hpp"

namespace ptlink::hmi {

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

  void take_notification(const Event& event, bool may_be_repeat, TimePoint now);
  void take_reading(const Frame& frame, const Reply& reply, TimePoint asked, TimePoint now);

 private:
  struct Notification {
    const Event& event;
    bool may_be_repeat;
    TimePoint time;
  };

  void on_tag(std::size_t tag, const Block& block, const Notification& notification);
  void on_screen(int screen, bool with_status, const Notification& notification);
  bool accept(std::size_t slot, const Raw& raw, const Notification& notification);
  void on_level(std::size_t button, const Raw& raw, Origin origin, TimePoint asked, TimePoint now);

  const Wiring& wiring_;
  const LinkMonitor& link_;
  Store& store_;
  MemoryCheck& memory_;
  Buttons& buttons_;
  ChangeQueue& changes_;
};

}  // namespace ptlink::hmi
