#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <vector>

#include "hmi/core/change_queue.hpp"
#include "hmi/core/faults.hpp"
#include "hmi/core/slot.hpp"
#include "hmi/core/slot_queue.hpp"
#include "hmi/core/wiring.hpp"

namespace ptlink::hmi {

/// How far one wait for confirmation has got.
struct Sync {
  SyncNumber number = 0;
  std::uint64_t fresh_starts = 0;
  std::size_t settled = 0;  ///< How many slots, from the first, no longer hold it up.
};

/// The values, and the only code that changes them. It reports what the operator changed, and keeps
/// each slot queued for the write or the read that it needs. It does not judge why a reading
/// differs; `MemoryCheck` does.
class Store {
 public:
  Store(const Wiring& wiring, ChangeQueue& changes);

  void advance(TimePoint now) { now_ = now; }

  [[nodiscard]] const Slot& operator[](std::size_t slot) const { return slots_[slot]; }
  [[nodiscard]] const Faults& faults() const { return faults_; }
  /// Unknown if there is none yet, or the operator's does not fit.
  [[nodiscard]] TagValue value(std::size_t tag) const;
  /// Whether the terminal holds `raw` if all went well.
  [[nodiscard]] bool expects(std::size_t slot, const Raw& raw) const;
  /// Whether the terminal may hold `raw` without anybody else having changed it.
  [[nodiscard]] bool explains(std::size_t slot, const Raw& raw) const;

  // What waits for the line.

  [[nodiscard]] const SlotQueue& writes(Lane lane) const {
    return writes_.at(static_cast<std::size_t>(lane));
  }
  [[nodiscard]] bool needs_write(std::size_t slot) const {
    return writes(slots_[slot].lane).contains(slot);
  }
  /// Mostly the wanted one.
  [[nodiscard]] const Raw& value_to_write(std::size_t slot) const;
  /// The latest of the changes that came alone.
  [[nodiscard]] std::optional<std::size_t> news() const;
  /// Inputs, buttons and displays on test.
  [[nodiscard]] const SlotQueue& reads() const { return reads_; }
  [[nodiscard]] const SlotQueue& read_backs() const { return read_backs_; }
  [[nodiscard]] bool any_on_test() const { return on_test_.front().has_value(); }
  [[nodiscard]] bool has_pending_values() const;

  Sync begin_sync() { return {.number = syncs_++, .fresh_starts = fresh_starts_}; }
  /// Whether every slot that is not at fault has confirmed what was set before `sync`.
  [[nodiscard]] bool confirms(Sync& sync) const;

  // Who changes a value.

  /// The program. Returns whether that needs a write.
  bool set(std::size_t slot, Raw raw, bool reachable);
  /// The operator, at `time`. It is reported, and stands unless it does not fit its tag or the
  /// program has set the slot since `asked`. A display is put back.
  void enter(std::size_t slot, const Raw& raw, Origin origin, TimePoint time,
             TimePoint asked = TimePoint::max());
  void warn_of_changed_display(std::size_t slot);
  /// A preset goes over what may be an entry, which cannot be reported as one.
  void warn_of_covered_entry(std::size_t slot);

  // What the line tells.

  void write_started(std::size_t slot);
  void write_ended(std::size_t slot, TimePoint started, bool acknowledged);
  /// A read or write failed, although the terminal is there.
  void refused(std::size_t slot, const Error& error);
  void read(std::size_t slot, const Raw& raw, TimePoint asked);
  /// Returns false if it only repeats an entry that has been read and reported.
  bool notified(std::size_t slot, const Raw& raw, bool may_be_repeat);

  // What follows from that.

  void read_again(std::size_t slot);
  /// The same, and not even a preset is written before.
  void read_before_writing(std::size_t slot);
  /// While a reading is open, its input is not written over.
  void open_reading(std::size_t slot, TimePoint asked);
  void close_reading(std::size_t slot);
  void test(std::size_t slot, const Raw& raw);
  /// The display is written again, whatever it was known to show.
  void forget(std::size_t slot);
  void link_lost();
  /// Every fault gets a new try, and no sync ends before every input and button has been read.
  void start_afresh();
  void retry_a_fault();

 private:
  void confirm(std::size_t slot, TimePoint seen);
  void take_other_value(std::size_t slot, const Raw& raw);
  void take_first_value(std::size_t slot, const Raw& raw);
  [[nodiscard]] HmiChange change_for(std::size_t slot, const Raw& raw, Origin origin) const;
  void count_failure(std::size_t slot, const Error& error);
  void choose_lane(std::size_t slot, Lane lane);
  void make_news(std::size_t slot);
  [[nodiscard]] bool is_due_for_writing(std::size_t slot) const;
  void requeue(std::size_t slot);

  const Wiring& wiring_;
  ChangeQueue& changes_;
  Faults faults_;
  std::vector<Slot> slots_;
  TimePoint now_{};

  std::array<SlotQueue, 3> writes_;
  std::vector<std::size_t> news_;  // The latest first.
  SlotQueue reads_;
  SlotQueue read_backs_;
  SlotQueue on_test_;
  // The entries that only a reading revealed, since the last notification. After damage the
  // terminal repeats its last one, which may be one of theirs.
  std::map<std::size_t, Raw> unannounced_;

  SyncNumber syncs_ = 0;
  std::uint64_t fresh_starts_ = 0;
};

}  // namespace ptlink::hmi
