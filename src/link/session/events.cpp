#include <ptlink/link/events.hpp>

namespace ptlink::detail {

std::string text_of(Printing /*printing*/, const EventsLost& /*event*/) {
  return "lost: notifications may be missing here";
}

std::string text_of(Printing /*printing*/, const LinkEvent& event) {
  return event.up ? "link: up" : "link: down: the port is gone, or the terminal is silent";
}

}  // namespace ptlink::detail
