#pragma once

#include <cstddef>
#include <deque>
#include <optional>

#include <ptlink/hmi/change.hpp>

namespace ptlink::hmi {

/// Changes that the program has yet to take. When `limit` more have piled up, it keeps only the
/// latest of each tag and kind, behind a `lost`. So it is bounded, and a release always comes out.
class ChangeQueue {
 public:
  explicit ChangeQueue(int limit) : limit_{static_cast<std::size_t>(limit)} {}

  void push(HmiChange change);
  std::optional<HmiChange> pop();
  [[nodiscard]] bool empty() const { return changes_.empty(); }

 private:
  void condense();

  std::size_t limit_;
  std::size_t condensed_ = 0;  // How many at the front are left from that.
  std::deque<HmiChange> changes_;
};

}  // namespace ptlink::hmi
