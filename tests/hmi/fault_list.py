"""The faults that deliberate_faults.py puts into the library, one at a time.

Each breaks a promise of `Hmi`. If the code that one alters is rewritten, rewrite the fault so that
it does the same harm. If the simulation misses one, mend the simulation.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """In `file`, a path below src/, the only occurrence of `old` becomes `new`."""

    name: str
    file: str
    old: str
    new: str
    compiled_in: str | None = None  # For a header: the source file that runs the altered code.


FAULTS = (
    # Buttons.
    Fault(
        "press-counts-while-link-is-down",
        "hmi/core/link_monitor.cpp",
        old="const bool late = state_ <= LinkState::behind || time < lapse_;",
        new="const bool late = state_ > LinkState::down"
        " && (state_ == LinkState::behind || time < lapse_);",
    ),
    Fault(
        "late-press-dropped-in-silence",
        "hmi/core/buttons.cpp",
        old="changes_.push({.kind = ChangeKind::late,",
        new="if (false) changes_.push({.kind = ChangeKind::late,",
    ),
    Fault(
        "late-stop-does-not-count",
        "hmi/core/buttons.cpp",
        old="if (lateness && tag.role != TagRole::stop) {",
        new="if (lateness) {",
    ),
    Fault(
        "hold-never-expires",
        "hmi/core/buttons.cpp",
        old="first = session::earliest(first,",
        new="if (false) first = session::earliest(first,",
    ),
    Fault(
        "ping-does-not-renew-hold",
        "hmi/core/buttons.cpp",
        old="hold.running = std::max(hold.running, asked);",
        new="hold.running = std::min(hold.running, asked);",
    ),
    Fault(
        "let-go-without-reason",
        "hmi/core/buttons.cpp",
        old=".reason = std::string{reason}",
        new=".reason = {}",
    ),
    Fault(
        "stop-among-lost-changes-dropped",
        "hmi/core/change_queue.cpp",
        old='return stops ? change.name + " pressed" : change.name;',
        new="return change.name;",
    ),
    Fault(
        "stops-never-polled",
        "hmi/core/scheduler.cpp",
        old="wiring.tags_with(TagRole::stop),",
        new="{},",
    ),
    Fault(
        "polled-buttons-wait-behind-writes",
        "hmi/core/scheduler.cpp",
        old="if (buttons && polls_in_a_row_ < most_polls_in_a_row) {",
        new="if (false) {",
    ),
    Fault(
        # A button that is down at its first reading is no press, so one made just after is lost.
        "sync-does-not-wait-for-polled-buttons",
        "hmi/core/store.cpp",
        old="slots_[slot].unconfirmed_for = every_sync;",
        new="if (wiring_.role(slot) == TagRole::input) slots_[slot].unconfirmed_for = every_sync;",
    ),
    # Entries.
    Fault(
        # Only a reading brings a polled input's zero, so a switch could never be turned off.
        "polled-zero-needs-a-witness",
        "hmi/core/memory_check.cpp",
        old="if (is_blank && gap && gap->link_was_down && store_[reading.slot].wanted) {",
        new="if (is_blank && store_[reading.slot].wanted && ((gap && gap->link_was_down)"
        " || (!reading.intact && wiring_.is_polled(reading.slot)))) {",
    ),
    Fault(
        "notification-of-several-inputs-ignored",
        "hmi/core/listener.cpp",
        old="if (raw && !is_named && is_old_news(tag, *raw)) {",
        new="if (raw && !is_named) {",
    ),
    Fault(
        "old-reading-beats-notification",
        "hmi/core/listener.cpp",
        old="} else if (store_[slot].notified > asked && store_[slot].shown != raw) {",
        new="} else if (false) {",
    ),
    Fault(
        "entry-put-back-before-it-is-judged",
        "hmi/core/store.cpp",
        old="(state.differs() && !may_hide_entry)",
        new="state.differs()",
    ),
    Fault(
        "entry-out-of-range-accepted",
        "hmi/core/store.cpp",
        old="fits(tag, value) ? ChangeKind::tag : ChangeKind::rejected;",
        new="ChangeKind::tag;",
    ),
    Fault(
        "inputs-never-polled",
        "hmi/core/scheduler.cpp",
        old="inputs_{timing, wiring.tags_with(TagRole::input),",
        new="inputs_{timing, {},",
    ),
    # Lost memory.
    Fault(
        "displays-never-polled",
        "hmi/core/scheduler.cpp",
        old="wiring.tags_with(TagRole::display),",
        new="{},",
    ),
    Fault(
        "clock-not-set-after-wipe",
        "hmi/core/core.cpp",
        old="if (memory_.update(now_)) {",
        new="if (memory_.update(now_) && false) {",
    ),
    Fault(
        "clock-set-only-once",
        "hmi/core/clock_keeper.hpp",
        old="void set_soon() { due_ = long_ago; }",
        new="void set_soon() {}",
        compiled_in="hmi/core/core.cpp",
    ),
    Fault(
        "restore-not-reported",
        "hmi/core/memory_check.cpp",
        old="changes_.push(std::move(change), put_back_at_);",
        new="",
    ),
    Fault(
        "restore-does-not-name-inputs",
        "hmi/core/memory_check.cpp",
        old="change.inputs.push_back(wiring_.tag(tag).name);",
        new="",
    ),
    Fault(
        "changed-reference-shows-no-loss",
        "hmi/core/evidence.cpp",
        old="if (!loss_ || slot == marker) {",
        new="if (slot == marker) {",
    ),
    Fault(
        "marker-is-zero",
        "hmi/core/evidence.cpp",
        old="Numeral::from(marker_value_ + 1,",
        new="Numeral::from(0,",
    ),
    # Tags that the terminal refuses or alters.
    Fault(
        "refused-tag-never-retried",
        "hmi/core/core.cpp",
        old="store_.retry_a_fault();",
        new="",
    ),
    Fault(
        "fault-reported-at-each-retry",
        "hmi/core/faults.cpp",
        old="if (record.rests && !std::exchange(record.fault, error)) {",
        new="if (record.rests && (record.fault = error)) {",
    ),
    Fault(
        "recovery-not-reported",
        "hmi/core/faults.cpp",
        old="changes_.push({.kind = ChangeKind::recovered,",
        new="if (false) changes_.push({.kind = ChangeKind::recovered,",
    ),
    Fault(
        "refused-tag-takes-neighbours-down",
        "hmi/core/framer.cpp",
        old=" && !store_.faults().is_isolated(slot)",
        new="",
    ),
    # Writing.
    Fault(
        "write-bridges-a-gap",
        "hmi/core/framer.cpp",
        old="const bool adjacent = span.first == frame.span.end() ||",
        new="const bool adjacent = span.first >= frame.span.end() ||",
    ),
    Fault(
        "sync-does-not-wait-for-confirmation",
        "hmi/core/store.cpp",
        old="std::min(state.unsent_for, state.unconfirmed_for) <= sync.number",
        new="state.unsent_for <= sync.number",
    ),
    Fault(
        "screen-waits-its-turn",
        "hmi/core/scheduler.cpp",
        old="if (store_.needs_write(wiring_.screen()) && screens_in_a_row_ < most_news_in_a_row) {",
        new="if (false) {",
    ),
    Fault(
        "heartbeat-stands-still",
        "hmi/core/core.cpp",
        old="count < most ? count + 1 : 0",
        new="count < most ? count : 0",
    ),
    # The link.
    Fault(
        "pause-of-the-program-not-noticed",
        "hmi/core/link_monitor.cpp",
        old="const bool was_paused = has_port() &&",
        new="const bool was_paused = false &&",
    ),
    Fault(
        "link-down-not-reported",
        "hmi/core/link_monitor.cpp",
        old="if (is_news && cause.code() != Errc::closed) {",
        new="if (is_news && is_lasting && cause.code() != Errc::closed) {",
    ),
    Fault(
        "session-never-speeds-up-again",
        "memory_link/session/fence.cpp",
        old="if (level_ > 0 && ++passed_ == trial_) {",
        new="if (false) {",
    ),
)
