#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ptlink::test::promises {

/// What the simulation counts.
enum class Row {
  // The work.
  steps,
  frames,
  faults,
  outages,
  wipes,
  swallowed,

  // The cases that the models could judge.
  syncs,
  presses,
  calm_holds,
  polled_holds,
  healings,
  entries,
  found_entries,
  fresh_changes,
  idle_stretches,
  writes,

  // Stated limits. Each needs evidence about the very case.
  forgery,
  slowed_write,
  unnoticed_menu,
  late_press,
  crowded_hold,
  replaced_entry,
  destroyed_entry,
  ambiguous_zero,
  instant_wipe,
  echoed_screen,
  old_repeat,
  recent_stream,
  wide_values,

  // Broken promises.
  wrong_value,
  wrong_link,
  wrong_sync,
  unproven_hold,
  phantom_press,
  dropped_hold,
  not_healed,
  phantom_entry,
  lost_entry,
  not_put_back,
  overtaken,
  starved,
  busy_line,
  foreign_write,
  stuck,
};

/// The counts of one or more episodes.
class Tally {
 public:
  void add(Row row, std::uint64_t amount = 1) { counts_.at(index_of(row)) += amount; }
  /// Counts a broken promise, and keeps the first few details of each row.
  void broken(Row row, std::string_view detail);
  /// Goes before each detail from now on.
  void set_seed(std::uint64_t seed) { seed_ = seed; }

  [[nodiscard]] std::uint64_t operator[](Row row) const { return counts_.at(index_of(row)); }
  [[nodiscard]] const std::vector<std::string>& details() const { return details_; }

  /// One line for each row, and one column for each tally.
  static std::string table(const std::vector<std::pair<std::string_view, Tally>>& columns);

 private:
  static constexpr std::size_t row_count = static_cast<std::size_t>(Row::stuck) + 1;
  static std::size_t index_of(Row row) { return static_cast<std::size_t>(row); }

  std::array<std::uint64_t, row_count> counts_{};
  std::uint64_t seed_ = 0;
  std::vector<std::string> details_;
};

}  // namespace ptlink::test::promises
