#pragma once

#include <deque>
#include <optional>
#include <type_traits>
#include <utility>
#include <variant>

#include <ptlink/link/events.hpp>
#include <ptlink/session/trace.hpp>

namespace ptlink::session {

/// Unread events. When it is full, new ones give way to one `EventsLost`, and the latest link state
/// waits for room. `Event` is a variant; it needs `EventsLost` only if its device sends
/// notifications.
template <typename Event>
class EventQueue {
 public:
  EventQueue(int limit, Counters& counters) : limit_{limit}, counters_{counters} {}

  void push(Event event) {
    if (full()) {
      mark_lost({});
    } else {
      events_.push_back(std::move(event));
    }
  }

  void push_link(LinkEvent event) {
    if (full()) {
      waiting_link_ = event;
    } else {
      events_.emplace_back(event);
    }
  }

  void mark_lost(EventsLost loss) {
    if constexpr (std::is_constructible_v<Event, EventsLost>) {
      ++counters_.lost_events;
      if (auto* last = events_.empty() ? nullptr : std::get_if<EventsLost>(&events_.back())) {
        last->after_silence = last->after_silence || loss.after_silence;
      } else {
        events_.emplace_back(loss);
      }
    }
  }

  std::optional<Event> pop() {
    if (events_.empty()) {
      return std::nullopt;
    }
    std::optional<Event> event{std::move(events_.front())};
    events_.pop_front();
    if (waiting_link_ && !full()) {
      events_.emplace_back(*std::exchange(waiting_link_, std::nullopt));
    }
    return event;
  }

 private:
  [[nodiscard]] bool full() const { return std::ssize(events_) >= limit_; }

  int limit_;
  Counters& counters_;
  std::deque<Event> events_;
  std::optional<LinkEvent> waiting_link_;
};

}  // namespace ptlink::session
