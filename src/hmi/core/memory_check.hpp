#pragma once

#include <array>
#include <cstddef>
#include <deque>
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
  /// The terminal has announced a screen that may be the one that it starts on.
  void question_screen(const Raw& raw, TimePoint seen_before, TimePoint now);
  /// A notification has overtaken the readings of this input.
  void drop_readings(std::size_t slot);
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
    Origin origin = Origin::read;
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

  void open(OpenReading reading);
  void begin_check_if_due(TimePoint now);
  void end_check();
  [[nodiscard]] std::optional<Gap> gap_before(const OpenReading& reading) const;
  [[nodiscard]] bool all_inputs_went_blank() const;
  void judge(const OpenReading& reading);
  void close_gaps();
  void restore(std::string cause, TimePoint now);
  void report_restore();

  const Wiring& wiring_;
  Store& store_;
  Evidence& evidence_;
  ChangeQueue& changes_;

  std::deque<OpenReading> readings_;
  std::array<std::optional<Gap>, 2> gaps_;  // Of the words and bits, and of the tables.
  std::optional<Evidence::Purpose> check_wanted_;
  bool checking_ = false;

  TimePoint lost_at_ = long_ago;
  std::optional<std::string> restore_cause_;  // Until it is reported.
  std::vector<std::size_t> unread_since_loss_;
  std::set<std::size_t> put_back_;
};

}  // namespace ptlink::hmi
