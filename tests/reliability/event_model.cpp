#include "reliability/event_model.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace ptlink::test {

std::size_t EventModel::sent(const Event& event) {
  counts_.add(Count::notifications);
  sent_.push_back({.event = event});
  return sent_.size() - 1;
}

EventModel::Readings EventModel::readings_after(const Event* event, bool may_skip) const {
  Readings next;
  for (const auto& [due, vanished_so_far] : readings_) {
    std::size_t vanished = vanished_so_far;
    for (std::size_t index = due; index <= sent_.size(); ++index) {
      const bool at_end = index == sent_.size();
      const bool fits = !at_end && event != nullptr && sent_[index].event == *event;
      if (at_end ? event == nullptr : fits && !sent_[index].old) {
        std::size_t& fewest = next.try_emplace(index + 1, vanished).first->second;
        fewest = std::min(fewest, vanished);
      }
      if (at_end || may_skip || sent_[index].disguised) {
        continue;
      }
      if (!sent_[index].vanished) {
        break;
      }
      ++vanished;
    }
  }
  return next;
}

void EventModel::delivered(Event event) {
  if (std::holds_alternative<LinkEvent>(event)) {
    return;
  }
  if (std::holds_alternative<EventsLost>(event)) {
    counts_.add(Count::losses_reported);
    loss_reported_ = true;
    return;
  }
  counts_.add(Count::delivered);
  const auto padding = std::ranges::find(padded_, event, &std::pair<Event, Event>::first);
  if (padding != padded_.end()) {
    event = padding->second;  // It must still come once, and in its place.
    padded_.erase(padding);
    counts_.add(Count::padded_event);
  }
  Readings next = readings_after(&event, loss_reported_);
  if (next.empty()) {
    if (const auto forgery = std::ranges::find(forged_, event); forgery != forged_.end()) {
      forged_.erase(forgery);
      counts_.add(Count::forged_notification);
      return;
    }
    const std::string place = fmt::format("after notification {}", readings_.begin()->first);
    next = readings_after(&event, true);
    if (next.empty()) {
      counts_.broken(Count::doubled_event, place);
      return;
    }
    counts_.broken(Count::silent_loss, place);
  }
  readings_ = std::move(next);
  loss_reported_ = false;
}

void EventModel::finish() {
  const Readings last = readings_after(nullptr, loss_reported_);
  if (last.empty()) {
    counts_.broken(Count::silent_loss, "at the end");
  } else {
    counts_.add(Count::vanished_notification, last.begin()->second);
  }
}

}  // namespace ptlink::test
