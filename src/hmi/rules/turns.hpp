#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <utility>

namespace ptlink::hmi {

/// Shares the line among queues, so that the urgent go first and none starves. One that has had its
/// turn, or has passed it up, stands back for as many turns as its handicap.
template <std::size_t Count>
class Turns {
 public:
  explicit Turns(const std::array<int, Count>& handicaps) : handicaps_{handicaps} {}

  /// Offers the turn to each queue's number, until `take` gives something.
  template <typename Take>
  auto offer(Take take) -> decltype(take(std::size_t{})) {
    std::array<std::size_t, Count> order{};
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [this](std::size_t queue) {
      return std::pair{offered_.at(queue) + handicaps_.at(queue), queue};
    });
    ++turn_;
    for (const std::size_t queue : order) {
      offered_.at(queue) = turn_;
      if (auto taken = take(queue)) {
        return taken;
      }
    }
    return std::nullopt;
  }

 private:
  std::array<int, Count> handicaps_;
  std::array<std::int64_t, Count> offered_{};
  std::int64_t turn_ = 0;
};

}  // namespace ptlink::hmi
