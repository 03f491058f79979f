#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

namespace ptlink::hmi {

/// A queue of slots' numbers, each at most once. Nothing allocates, and all takes constant time.
class SlotQueue {
 public:
  explicit SlotQueue(std::size_t slots) : links_(slots + 1), end_{slots} {
    links_[end_] = {.previous = end_, .next = end_};
  }

  [[nodiscard]] bool contains(std::size_t slot) const { return links_[slot].next != unlisted; }
  [[nodiscard]] std::optional<std::size_t> front() const {
    const std::size_t first = links_[end_].next;
    return first != end_ ? std::optional{first} : std::nullopt;
  }

  /// One that is listed keeps its place.
  void add(std::size_t slot) {
    if (!contains(slot)) {
      links_[slot] = {.previous = links_[end_].previous, .next = end_};
      links_[links_[slot].previous].next = slot;
      links_[end_].previous = slot;
    }
  }

  void remove(std::size_t slot) {
    if (contains(slot)) {
      const Link link = links_[slot];
      links_[link.previous].next = link.next;
      links_[link.next].previous = link.previous;
      links_[slot] = {};
    }
  }

  void keep_if(std::size_t slot, bool belongs) { belongs ? add(slot) : remove(slot); }

 private:
  static constexpr std::size_t unlisted = std::numeric_limits<std::size_t>::max();

  struct Link {
    std::size_t previous = unlisted;
    std::size_t next = unlisted;
  };

  std::vector<Link> links_;  // A ring, closed by the one at `end_`.
  std::size_t end_;
};

}  // namespace ptlink::hmi
