#pragma once

// The events that all protocols share.

#include <ptlink/link/printing.hpp>

namespace ptlink {

/// Notifications may be missing at this point: a frame was damaged, the queue was full or the link
/// was down. Read again whatever you follow through events.
struct EventsLost {
  /// The terminal was silent for a whole try, though not for long enough that the link went down.
  /// It may have restarted, and with a flat battery it has then lost its memory.
  bool after_silence = false;

  /// All are equal, whatever their cause.
  bool operator==(const EventsLost& /*other*/) const noexcept { return true; }
};

/// The link went down (the port was lost or the device fell silent), or the device answers again.
struct LinkEvent {
  bool up = false;

  bool operator==(const LinkEvent&) const = default;
};

namespace detail {

std::string text_of(Printing printing, const EventsLost& event);
std::string text_of(Printing printing, const LinkEvent& event);

}  // namespace detail
}  // namespace ptlink
