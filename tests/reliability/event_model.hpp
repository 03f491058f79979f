#pragma once

#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include <ptlink/protocol/events.hpp>

#include "reliability/counts.hpp"

namespace ptlink::test {

/// Guarantee 5: what the application gets is what the terminal sent, in order and once, with an
/// `EventsLost` wherever something is missing.
class EventModel {
 public:
  explicit EventModel(Counts& counts) : counts_{counts} {}

  /// Returns the notification's index.
  std::size_t sent(const Event& event);
  /// Not one byte of it reached the host.
  void vanished(std::size_t index) { sent_.at(index).vanished = true; }
  /// It arose while the host was cut off, so it must never be delivered: by then it is old.
  void missed(std::size_t index) {
    vanished(index);
    sent_.at(index).old = true;
  }
  /// It reached the host as another sound frame.
  void disguised(std::size_t index) { sent_.at(index).disguised = true; }
  /// Damage that kept the sum may make the session deliver this.
  void forged(const Event& event) { forged_.push_back(event); }
  /// The line put a NUL behind the text of `original`, and so made `arrived`.
  void padded(const Event& arrived, const Event& original) {
    padded_.emplace_back(arrived, original);
  }

  void delivered(Event event);
  /// Nothing more will be sent or delivered.
  void finish();

 private:
  struct Sent {
    Event event;
    bool vanished = false;
    bool disguised = false;
    bool old = false;
  };

  /// Equal notifications make it unclear which one was delivered, so every reading is followed: the
  /// index of the next that is due, and how many vanished ones it takes to get there.
  using Readings = std::map<std::size_t, std::size_t>;

  /// The readings after `event`, or after the end if it is null.
  [[nodiscard]] Readings readings_after(const Event* event, bool may_skip) const;

  Counts& counts_;
  std::vector<Sent> sent_;
  std::vector<Event> forged_;
  std::vector<std::pair<Event, Event>> padded_;
  Readings readings_{{0, 0}};
  bool loss_reported_ = false;
};

}  // namespace ptlink::test
