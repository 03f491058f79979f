#pragma once

#include <chrono>
#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <ptlink/hmi/change.hpp>

#include "hmi/core/timing.hpp"
#include "hmi/tags/tag_table.hpp"

namespace ptlink::hmi {

using WallTime = std::chrono::system_clock::time_point;
using ChangeKind = HmiChange::Kind;
using Origin = HmiChange::Origin;

enum class Warning {
  slow_terminal,
  polled_buttons,
  no_evidence,
  damage,
  display_changed,
  covered_entry,
  lost_tap
};

/// Changes that the program has yet to take. When `limit` more have piled up, it keeps only the
/// latest of each tag and kind, behind a `lost`. So it is bounded, and a release always comes out,
/// as do a stop's press and every warning.
class ChangeQueue {
 public:
  ChangeQueue(std::shared_ptr<const TagTable> tags, int limit)
      : tags_{std::move(tags)}, limit_{static_cast<std::size_t>(limit)} {}

  /// What the two clocks show now.
  void set_time(TimePoint now, WallTime wall);

  /// It happened at `time`, or else now.
  void push(HmiChange change, std::optional<TimePoint> time = {});
  /// Only the first of each kind and `name` is reported, unless it may stand for what the operator
  /// did.
  void warn(Warning warning, std::string cause, std::string name = {});
  [[nodiscard]] bool has_warned(Warning warning) const { return warned_.contains({warning, ""}); }

  std::optional<HmiChange> pop();
  [[nodiscard]] bool empty() const { return changes_.empty(); }

 private:
  void append(HmiChange change);
  void condense();
  [[nodiscard]] std::string subject_of(const HmiChange& change) const;

  std::shared_ptr<const TagTable> tags_;
  std::size_t limit_;
  std::size_t condensed_ = 0;  // How many at the front are left from that.
  std::deque<HmiChange> changes_;
  // Programs of release 1.1 may take any unknown change for the link's first, so these wait for it.
  std::optional<std::vector<HmiChange>> before_link_{std::in_place};
  std::set<std::pair<Warning, std::string>> warned_;
  TimePoint now_{};
  WallTime wall_{};
};

}  // namespace ptlink::hmi
