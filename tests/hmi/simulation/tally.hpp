#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ptlink::test::promises {

/// What the simulation counts. The table in tally.cpp says what each row means.
enum class Row {
  // The work.
  steps,
  frames,
  faults,
  outages,
  suspensions,
  losses,
  swallowed,

  // The cases that the judges could judge.
  syncs,
  presses,
  timely_presses,
  late_presses,
  silent_stops,
  stops_in_overflow,
  polled_taps,
  calm_holds,
  holds_with_drop,
  entries,
  unnotified_entries,
  found_entries,
  evident_losses,
  healings,
  clock_healings,
  strays,
  ailments,
  recoveries,
  heartbeats,
  lone_changes,
  screen_changes,
  writes_after_noise,
  idle_stretches,
  writes,

  // What no host could avoid. Each needs evidence about the very case, and has a ceiling.
  forgery,
  unnoticed_menu,
  crowded_hold,
  replaced_entry,
  destroyed_entry,
  loss_taken_for_entry,
  blank_in_outage,
  covered_entry,

  // Broken promises.
  silent_overwrite,
  silent_press,
  wrong_value,
  wrong_link,
  wrong_sync,
  bad_report,
  phantom_press,
  timely_press_refused,
  late_press_counted,
  missed_stop,
  missed_tap,
  unproven_hold,
  dropped_hold,
  silent_release,
  phantom_entry,
  lost_entry,
  undone_entry,
  disagreement,
  missed_loss,
  false_restore,
  not_healed,
  wrong_fault,
  still_heartbeat,
  overtaken,
  screen_overtaken,
  starved,
  slow_writes,
  busy_line,
  foreign_write,
  stuck,
};

/// The counts of one or more episodes.
class Tally {
 public:
  void add(Row row, std::uint64_t amount = 1) { counts_.at(index_of(row)) += amount; }
  /// Counts a broken promise, and keeps its first detail in each of the first few episodes.
  void broken(Row row, std::string_view detail);
  /// Goes before each detail from now on. A replay keeps all details.
  void begin_episode(std::uint64_t seed, bool replay);
  /// Counts each limit that is above its ceiling as broken. Call it after the last episode.
  void check_ceilings();

  [[nodiscard]] std::uint64_t operator[](Row row) const { return counts_.at(index_of(row)); }
  [[nodiscard]] const std::vector<std::string>& details() const { return details_; }

  static std::string_view name_of(Row row);
  /// One line for each row, and one column for each tally.
  static std::string table(const std::vector<std::pair<std::string_view, Tally>>& columns);

 private:
  static constexpr std::size_t row_count = static_cast<std::size_t>(Row::stuck) + 1;
  static std::size_t index_of(Row row) { return static_cast<std::size_t>(row); }

  std::array<std::uint64_t, row_count> counts_{};
  std::array<std::vector<std::uint64_t>, row_count> seeds_{};  // Those of the details.
  std::uint64_t seed_ = 0;
  bool replay_ = false;
  std::vector<std::string> details_;
};

}  // namespace ptlink::test::promises
