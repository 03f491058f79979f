#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <initializer_list>
#include <stdexcept>

namespace ptlink::wire {

/// A list of at most `Capacity` items that never allocates.
template <typename Item, std::size_t Capacity>
class BoundedList {
 public:
  using value_type = Item;
  using const_iterator = const Item*;

  BoundedList() = default;
  /// Throws `std::length_error` if there are too many.
  BoundedList(std::initializer_list<Item> items) {
    for (const Item& item : items) {
      push_back(item);
    }
  }

  /// Throws `std::length_error` if the list is full.
  void push_back(Item item) {
    if (size_ == Capacity) {
      throw std::length_error{"ptlink::wire::BoundedList is full"};
    }
    items_[size_++] = item;
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] bool empty() const noexcept { return size_ == 0; }
  [[nodiscard]] const Item* begin() const noexcept { return items_.data(); }
  [[nodiscard]] const Item* end() const noexcept { return items_.data() + size_; }
  /// `index` must be below `size()`.
  const Item& operator[](std::size_t index) const noexcept { return items_[index]; }

  bool operator==(const BoundedList& other) const {
    return std::equal(begin(), end(), other.begin(), other.end());
  }

 private:
  std::array<Item, Capacity> items_{};
  std::size_t size_ = 0;
};

}  // namespace ptlink::wire
