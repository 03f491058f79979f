#include "hmi/core/change_queue.hpp"

namespace ptlink::hmi {

void ChangeQueue::set_time(TimePoint now, WallTime wall) {
  now_ = now;
  wall_ = wall;
}

void ChangeQueue::push(HmiChange change, std::optional<TimePoint> time) {
  change.tags = tags_;
  change.time = wall_ + std::chrono::duration_cast<WallTime::duration>(time.value_or(now_) - now_);
  const ChangeKind kind = change.kind;
  if (before_link_ && kind > ChangeKind::lost) {
    before_link_->push_back(std::move(change));
    return;
  }
  append(std::move(change));
  if (before_link_ && kind == ChangeKind::link) {
    for (HmiChange& waiting : *before_link_) {
      append(std::move(waiting));
    }
    before_link_.reset();
  }
}

void ChangeQueue::warn(Warning warning, std::string cause, std::string name) {
  const bool comes_each_time = warning == Warning::covered_entry || warning == Warning::lost_tap;
  if (comes_each_time || warned_.emplace(warning, name).second) {
    push({.kind = ChangeKind::warning, .name = std::move(name), .cause = std::move(cause)});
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

void ChangeQueue::append(HmiChange change) {
  changes_.push_back(std::move(change));
  if (changes_.size() > condensed_ + limit_) {
    condense();
  }
}

void ChangeQueue::condense() {
  const HmiChange lost{.kind = ChangeKind::lost, .time = wall_, .tags = tags_};
  bool any_lost = false;
  std::set<std::pair<ChangeKind, std::string>> subjects;
  std::deque<HmiChange> latest;
  for (; !changes_.empty(); changes_.pop_back()) {
    HmiChange& change = changes_.back();
    if (change.kind != lost.kind && subjects.emplace(change.kind, subject_of(change)).second) {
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

// No name has a space.
std::string ChangeQueue::subject_of(const HmiChange& change) const {
  if (change.kind == ChangeKind::warning) {
    return change.cause;
  }
  const bool stops = change.kind == ChangeKind::tag && change.value.on() &&
                     (*tags_)[tags_->find(change.name)].role == TagRole::stop;
  return stops ? change.name + " pressed" : change.name;
}

}  // namespace ptlink::hmi
