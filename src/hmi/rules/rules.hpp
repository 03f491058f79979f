#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <ptlink/hmi/change.hpp>
#include <ptlink/hmi/options.hpp>
#include <ptlink/session/detail/outcome.hpp>

#include "hmi/rules/buttons.hpp"
#include "hmi/rules/change_queue.hpp"
#include "hmi/rules/framer.hpp"
#include "hmi/rules/slot.hpp"
#include "hmi/rules/slot_list.hpp"
#include "hmi/rules/sweep.hpp"
#include "hmi/rules/turns.hpp"
#include "hmi/rules/wiring.hpp"
#include "hmi/rules/witnesses.hpp"

namespace ptlink::hmi {

/// Tells what the terminal's clock should show.
using LocalTime = std::function<DateTime()>;

struct Calendar {
  std::function<std::chrono::system_clock::time_point()> now{};
  LocalTime local{};
};

/// What calls fail with once the `Hmi` is closed.
Error closed_error();

/// Keeps a panel in step with its tags. Values, events, results and the time go in; commands,
/// changes and a deadline come out. One command is in flight at a time.
///
/// Whatever happens to a slot ends in `review`, which queues the write or the read that it needs
/// now. An input that has turned blank, or a screen that has changed, is a suspect until a check of
/// the witnesses tells a missed entry from a wipe.
class Rules {
 public:
  /// How far one wait for confirmation has got.
  struct Sync {
    Mark mark = 0;
    std::uint64_t setbacks = 0;
    std::size_t settled = 0;  // How many slots, from the first, no longer hold it up.
  };

  /// `local_time` is called only with `HmiOptions::keep_clock`. Throws `Error` for a bad option.
  Rules(std::shared_ptr<const TagTable> tags, const HmiOptions& options, LocalTime local_time);
  Rules(const Rules&) = delete;
  Rules& operator=(const Rules&) = delete;

  // The program's side, in rules.cpp. Tags go by their number in the table.

  void set(std::size_t tag, Raw raw);
  TagValue get(std::size_t tag, TimePoint now);
  bool held(std::size_t tag, TimePoint now);
  /// These throw what `Panel` throws.
  void show_screen(int screen);
  void set_buzzer(Buzzer buzzer);
  [[nodiscard]] std::optional<int> screen() const;

  [[nodiscard]] bool online() const { return online_ == true; }
  /// Whether the link has been reported down, and not up since.
  [[nodiscard]] bool offline() const { return online_ == false && !contact_; }
  [[nodiscard]] const std::optional<Error>& link_error() const { return link_error_; }
  [[nodiscard]] bool closed() const { return closed_; }
  [[nodiscard]] bool has_pending_values() const;

  [[nodiscard]] bool has_change() const { return !changes_.empty(); }
  std::optional<HmiChange> take_change() { return changes_.pop(); }

  Sync begin_sync() { return {.mark = mark_++, .setbacks = setbacks_}; }
  /// Nothing until the sync has ended.
  std::optional<detail::Outcome<Done>> poll(Sync& sync) const;
  /// Whether the link's side should run now, because of a call above. True once.
  bool take_wake_request() { return std::exchange(wake_wanted_, false); }

  // The link's side. After any of these, call `next_command`.

  void port_opened(TimePoint now);
  /// Also for a port that could not be opened, and with `Errc::closed` for the end.
  void port_lost(const Error& cause, TimePoint now);
  /// Give it every event ahead of a result that came later.
  void observe(const Event& event, TimePoint now);
  /// Ends the command in flight. `acknowledged` tells whether success proves that a write ran.
  void finish(const detail::Outcome<Reply>& outcome, bool acknowledged, TimePoint now);

  /// Does what is due, and gives the command to run, if any.
  std::optional<AnyCommand> next_command(TimePoint now);
  /// When to call that again, if nothing else happens.
  [[nodiscard]] std::optional<TimePoint> deadline() const;

 private:
  struct Job {
    enum class Kind { ping, read, write, clock };

    Kind kind = Kind::ping;
    Frame frame{};
    Stamp stamp = 0;
    TimePoint started{};
  };
  /// What shares the line while no change is fresh and no proof is due, with its handicaps.
  enum class Work : std::size_t { buttons, older_changes, streams, checks, inputs, upkeep };
  static constexpr std::array work_handicaps{1, 1, 3, 1, 2, 4};

  // rules.cpp
  void want(std::size_t slot, Raw raw);
  void want_again(std::size_t slot);
  void review(std::size_t slot, SlotList& writes);
  void unlist(std::size_t slot);
  void unlist_write(std::size_t slot);
  [[nodiscard]] bool awaits_reading(std::size_t slot) const;
  [[nodiscard]] bool in_step(Sync& sync) const;
  void report(HmiChange change);

  // contact.cpp
  void make_contact(TimePoint now);
  void lose_contact(const Error& cause, TimePoint now);
  void report_link_up();
  void on_level(std::size_t button, bool on, TimePoint asked);
  void forget_levels();
  void press(std::size_t button, TimePoint now);
  void release(std::size_t button);
  void release_expired(TimePoint now);

  // sending.cpp
  std::optional<Job> choose(TimePoint now);
  std::optional<Job> ordinary_work(TimePoint now);
  std::optional<Job> fresh_change();
  [[nodiscard]] Job prove(const Buttons::Proof& proof) const;
  std::optional<Job> check_job();
  std::optional<Job> button_poll(TimePoint now);
  std::optional<Job> input_reading(TimePoint now);
  std::optional<Job> upkeep(TimePoint now);
  [[nodiscard]] std::optional<Job> write_from(const SlotList& queue) const;
  [[nodiscard]] std::optional<Job> read_from(const SlotList& queue) const;
  std::optional<Frame> sweep(Sweep& round, TagRole role, TimePoint now);
  AnyCommand start(const Job& job);
  [[nodiscard]] WriteBatch clock_write() const;

  // receiving.cpp
  void on_notification(std::size_t tag, const Event& event, const Block& block, TimePoint now);
  void on_panel_events(const std::vector<PanelEvent>& events, TimePoint now);
  void on_screen(int screen);
  void take_notified(std::size_t slot, const Raw& raw);
  void take_missed(std::size_t slot, const Raw& raw, Stamp asked);
  void take_entry(std::size_t slot, const Raw& raw);
  void adopt(std::size_t slot, const Raw& raw);
  void on_written(const Job& job, bool acknowledged);
  void on_read(const Job& job, const Reply& reply, TimePoint now);
  [[nodiscard]] std::vector<std::size_t> slots_read_by(const Frame& frame) const;
  [[nodiscard]] bool on_reading(std::size_t slot, const Raw& raw, Stamp asked);
  void know(std::size_t slot, const Raw& raw, Stamp seen);
  void prove_write(std::size_t slot, Stamp seen);

  // failures.cpp
  void on_failure(const Job& job, const Error& error, TimePoint now);
  void count_failure(std::size_t slot, const Error& error);
  void clear_failures(std::size_t slot);
  void forgive(std::size_t slot);
  void retry_next_fault();
  void on_clock_set(const std::optional<Error>& error, TimePoint now);

  // healing.cpp
  void begin_round(TimePoint now);
  void begin_check();
  void suspect(std::size_t slot, const Raw& raw, Stamp asked);
  void judge_suspects();
  void note_answer(TimePoint now);
  [[nodiscard]] bool looks_wiped(std::size_t slot, bool only_suspect) const;
  void doubt(std::size_t slot);
  void doubt_inputs();
  void start_over(TimePoint now);
  void restore(TimePoint now);

  Wiring wiring_;
  Charset charset_;
  SerialSettings serial_;
  LocalTime local_time_;
  std::vector<Slot> slots_;
  Framer framer_;
  ChangeQueue changes_;
  Buttons buttons_;

  // What waits to be written, most urgent first. A slot that changes again while it is in the
  // backlog keeps its place there; any other is in at most one of them.
  SlotList fresh_;  // Changed since the last such change had its turn.
  SlotList backlog_;
  SlotList streams_;  // Those that change too often to be news.
  SlotList restores_;
  // What waits to be read.
  SlotList input_reads_;
  SlotList read_backs_;
  bool read_back_due_ = false;  // One goes ahead of the restores in each round.
  Sweep input_sweep_;
  Sweep display_sweep_;
  std::optional<Sweep> button_sweep_;  // Of those that are polled.
  Turns<work_handicaps.size()> turns_{work_handicaps};
  int fresh_turns_ = 0;                     // In a row.
  std::optional<TimePoint> proving_since_;  // While nothing but proofs has been sent.

  Witnesses witnesses_;
  SlotList suspects_;
  bool checking_ = false;
  bool restoring_ = false;
  TimePoint round_due_{};
  std::uint64_t rounds_ = 1;
  bool round_needs_ping_ = false;
  Stamp wipe_found_ = 0;
  TimePoint last_answer_{};
  Stamp last_pause_ = 0;  // The end of the last one between answers that a restart would fit in.
  // The entries that only a reading revealed, since the last notification. After damage the
  // terminal repeats its last one, which may be one of theirs.
  std::map<std::size_t, Raw> unannounced_;
  TimePoint repeats_until_{};

  std::map<std::size_t, Error> faults_;
  std::size_t last_retried_ = 0;
  std::optional<TimePoint> clock_due_;
  bool clock_refused_ = false;

  bool has_port_ = false;
  bool closed_ = false;
  bool contact_ = false;  // A ping has been answered, and nothing has spoken against it since.
  Stamp contact_lost_ = 0;
  bool stalled_ = false;  // A silence has ended, and what comes now may have been held up.
  std::optional<TimePoint> ping_due_;
  std::optional<bool> online_;  // As last reported.
  std::optional<Sync> first_sync_;
  bool was_in_step_ = false;
  std::optional<Error> link_error_;

  std::optional<Job> flight_;
  Stamp stamp_ = 0;
  Mark mark_ = 0;
  std::uint64_t setbacks_ = 0;  // Times that settled slots were thrown into doubt.
  bool idle_ = false;
  bool wake_wanted_ = false;
};

using Core = Rules;

}  // namespace ptlink::hmi
