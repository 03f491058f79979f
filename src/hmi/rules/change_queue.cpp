#include "hmi/rules/change_queue.hpp"

#include <set>
#include <string>
#include <utility>

namespace ptlink::hmi {

void ChangeQueue::push(HmiChange change) {
  changes_.push_back(std::move(change));
  if (changes_.size() > condensed_ + limit_) {
    condense();
  }
}

std::optional<HmiChange> ChangeQueue::pop() {
  if (changes_.empty()) {
    return std::nullopt;
  }
  std::optional<HmiChange> change{std::move(changes_.front())};
  changes_.pop_front();
  condensed_ -= condensed_ > 0 ? 1 : 0;
  return change;
}

void ChangeQueue::condense() {
  const HmiChange lost{.kind = HmiChange::Kind::lost, .tags = changes_.front().tags};
  bool any_lost = false;
  std::set<std::pair<HmiChange::Kind, std::string>> subjects;
  std::deque<HmiChange> latest;
  for (; !changes_.empty(); changes_.pop_back()) {
    HmiChange& change = changes_.back();
    if (change.kind != lost.kind && subjects.emplace(change.kind, change.name).second) {
      latest.push_front(std::move(change));
    } else {
      any_lost = true;
    }
  }
  if (any_lost) {
    latest.push_front(lost);
  }
  changes_ = std::move(latest);
  condensed_ = changes_.size();
}

}  // namespace ptlink::hmi
