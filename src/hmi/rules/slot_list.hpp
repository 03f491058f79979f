#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

namespace ptlink::hmi {

/// A queue of slots' numbers, each at most once. Nothing allocates, and all but `clear` and
/// `move_to` take constant time.
class SlotList {
 public:
  explicit SlotList(std::size_t slots) : links_(slots + 1), end_{slots} {
    links_[end_] = {.previous = end_, .next = end_};
  }

  [[nodiscard]] bool contains(std::size_t slot) const { return links_[slot].next != unlisted; }
  [[nodiscard]] std::optional<std::size_t> front() const { return after(end_); }
  [[nodiscard]] std::optional<std::size_t> after(std::size_t slot) const {
    const std::size_t next = links_[slot].next;
    return next != end_ ? std::optional{next} : std::nullopt;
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

  void clear() {
    while (const std::optional<std::size_t> slot = front()) {
      remove(*slot);
    }
  }

  void move_to(SlotList& other) {
    while (const std::optional<std::size_t> slot = front()) {
      remove(*slot);
      other.add(*slot);
    }
  }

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
