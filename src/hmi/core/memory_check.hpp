#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "hmi/core/evidence.hpp"
#include "hmi/core/link_monitor.hpp"
#include "hmi/core/store.hpp"

namespace ptlink::hmi {

/// Judges whether the terminal's memory is intact or lost, and so whether an input that reads
/// differently is the operator's or is put back. Where nothing tells, it is the operator's, unless
/// it went blank while the link was down.
class MemoryCheck {
 public:
  MemoryCheck(const Wiring& wiring, Store& store, Evidence& evidence, ChangeQueue& changes)
      : wiring_{wiring}, store_{store}, evidence_{evidence}, changes_{changes} {}

  /// Passes a reading of a display or an input on to the store.
  void take_reading(std::size_t slot, const Raw& raw, TimePoint asked, TimePoint now);
  /// A notification has made the open readings of an input old.
  void overtake_readings(std::size_t slot);
  void note_silence(const LinkMonitor::Silence& silence, TimePoint now);

  /// Begins and ends checks, and acts on their verdicts. Call it while the link is up and no
  /// request is in flight. Returns whether a restore has begun.
  bool update(TimePoint now);
  /// Whether no silence or loss is still being looked into.
  [[nodiscard]] bool is_settled() const;

 private:
  /// An input holds a value that we did not put there.
  struct OpenReading {
    std::size_t slot = 0;
    Raw raw{};
    TimePoint seen_before{};  // When it last held what it should.
    TimePoint asked{};
    TimePoint found{};
    bool checked = false;
    bool intact = false;
  };

  /// Silences that the memory has not been shown to have survived.
  struct Gap {
    TimePoint from{};
    TimePoint to{};
    bool link_was_down = false;
  };

  /// The tables, or the words and bits.
  struct Part {
    std::optional<Gap> gap{};
    TimePoint lost_at = long_ago;
  };

  [[nodiscard]] const Part& part_of(std::size_t slot) const {
    return wiring_.in_tables(slot) ? tables_ : words_;
  }
  [[nodiscard]] bool knows_all_inputs();
  void begin_check_if_due(TimePoint now);
  void end_check();
  [[nodiscard]] std::optional<Gap> gap_before(const OpenReading& reading) const;
  [[nodiscard]] bool all_inputs_went_blank() const;
  void judge(const OpenReading& reading);
  void drop_readings_if(const std::function<bool(const OpenReading&)>& is_meant);
  void put_back(std::size_t slot, TimePoint found);
  void close_gaps();
  void restore(const Evidence::Loss& loss, TimePoint now);
  void report_restore();

  const Wiring& wiring_;
  Store& store_;
  Evidence& evidence_;
  ChangeQueue& changes_;

  std::deque<OpenReading> readings_;
  Part words_;
  Part tables_;
  std::optional<Evidence::Purpose> check_wanted_;
  bool checking_ = false;
  std::vector<std::size_t> unread_;  // The inputs that may not have been read since then.
  TimePoint unread_since_{};

  std::optional<std::string> restore_cause_;  // Until it is reported.
  std::set<std::size_t> put_back_;
  TimePoint put_back_at_{};  // The last of them.
};

}  // namespace ptlink::hmi
