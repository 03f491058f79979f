#include "transfer/session/evidence.hpp"

#include <algorithm>
#include <functional>
#include <set>

namespace ptlink::transfer {
namespace {

constexpr int longer_copy_weight = 3;

}  // namespace

void ItemEvidence::add(const Bytes& bytes) {
  const auto known = std::ranges::find(votes_, bytes, &std::pair<Bytes, int>::first);
  if (known != votes_.end()) {
    ++known->second;
  } else {
    votes_.emplace_back(bytes, 1);
  }
  ++copies_;
}

std::optional<Bytes> ItemEvidence::winner(int needed) const {
  const auto leader = std::ranges::max_element(votes_, {}, &std::pair<Bytes, int>::second);
  if (leader == votes_.end()) {
    return std::nullopt;
  }
  for (const auto& [bytes, votes] : votes_) {
    if (bytes.size() > leader->first.size()) {
      needed += longer_copy_weight * votes;
    }
    if (votes == leader->second && bytes != leader->first) {
      return std::nullopt;
    }
  }
  return leader->second >= needed ? std::optional{leader->first} : std::nullopt;
}

void ScreenEvidence::add(const Transcript& pass) {
  std::set<int> counted;  // A repeat within a pass is no second opinion.
  for (const Copy& copy : pass.copies) {
    ItemEvidence& evidence = screens_[copy.number];
    if (copy.sound && counted.insert(copy.number).second) {
      evidence.add(copy.bytes);
    }
  }
  add_gaps(pass);
}

void ScreenEvidence::add_gaps(const Transcript& pass) {
  std::vector<Copy> steps;
  steps.reserve(pass.copies.size());
  for (const Copy& copy : pass.copies) {
    steps.push_back({.number = copy.number, .sound = copy.sound});
  }

  // The manual promises no order. Without one, damage anywhere may hide any number.
  if (std::ranges::adjacent_find(steps, std::greater_equal{}, &Copy::number) != steps.end()) {
    if (pass.trouble || !pass.ended) {
      return;
    }
    std::ranges::sort(steps, {}, &Copy::number);
  }

  Copy previous{.number = 0, .sound = pass.clean_start};
  for (const Copy& step : steps) {
    if (previous.sound && step.number > previous.number + 1) {
      gaps_.push_back({.after = previous.number, .before = step.number});
    }
    previous = step;
  }
  if (previous.sound && pass.ended) {
    gaps_.push_back({.after = previous.number, .before = last_ + 1});
  }
}

std::vector<int> ScreenEvidence::undecided() const {
  std::map<int, int> witnesses;
  for (const Gap gap : gaps_) {
    // A pass that stepped over a known screen lost something there, and may have lost more.
    const auto next_known = screens_.upper_bound(gap.after);
    if (next_known == screens_.end() || next_known->first >= gap.before) {
      for (int number = gap.after + 1; number < gap.before; ++number) {
        ++witnesses[number];
      }
    }
  }
  std::vector<int> numbers;
  for (int number = 1; number <= last_; ++number) {
    if (!screens_.contains(number) && witnesses[number] < ItemEvidence::quorum) {
      numbers.push_back(number);
    }
  }
  return numbers;
}

}  // namespace ptlink::transfer
