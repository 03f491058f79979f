#include <algorithm>

#include <fmt/format.h>

#include "hmi/simulation/judges.hpp"

namespace ptlink::test::promises {
namespace {

using namespace std::chrono_literals;

/// A value that is no bit is moving if it changed this shortly before.
constexpr auto moving_within = 300ms;
/// The longest request with its answer: 50 words, and a fence.
constexpr std::size_t longest_exchange = 300;
/// After noise, the host may go on with care for this many writes.
constexpr std::size_t careful_writes = 100;
constexpr auto shortest_idle_stretch = 25s;

/// A new value of the program's, or a rejected entry, and the next write of its tag.
struct Change {
  const Track* track = nullptr;
  Interval waits{};
  std::size_t write = 0;  ///< Among `Record::frames`.
  bool lone = false;
  bool needed = false;  ///< The terminal held something else, and no newer value came meanwhile.
};

void list_changes(const Record& record, const Track& track, const Timeline& causes,
                  std::vector<Change>& changes) {
  for (const Moment& cause : causes) {
    const auto write = std::ranges::lower_bound(
        track.writes, cause.time, {}, [&](std::size_t frame) { return record.frames[frame].time; });
    if (write == track.writes.end()) {
      return;
    }
    const Interval waits{cause.time, record.frames[*write].time};
    const std::span<const Moment> before =
        during(track.sets, {cause.time - moving_within, cause.time - instant});
    const bool moving =
        std::ranges::adjacent_find(before, std::not_equal_to{}, &Moment::value) != before.end();
    const bool is_new = &causes == &track.sets &&
                        at(track.known(), cause.time - instant).value != cause.value &&
                        at(track.terminal, cause.time).value != cause.value;
    changes.push_back(
        {.track = &track,
         .waits = waits,
         .write = *write,
         .lone = !moving || track.tag.type == TagType::bit || track.kind != Track::Kind::tag,
         .needed = is_new && end_of(causes, cause) > waits.to &&
                   within(track.reports, waits).empty() && !track.ails(waits)});
  }
}

/// In the order of time.
std::vector<Change> changes_in(const Record& record) {
  std::vector<Change> changes;
  for (const Track& track : record.tracks) {
    list_changes(record, track, track.sets, changes);
    list_changes(record, track, track.rejections, changes);
  }
  std::ranges::stable_sort(changes, {}, [](const Change& change) { return change.waits.from; });
  return changes;
}

bool any_held(const Record& record, Interval interval) {
  return std::ranges::any_of(record.tracks, [&](const Track& track) {
    return track.is_button() && has(during(track.seen, interval), true);
  });
}

/// Whether a frame is part of what was in flight, a proof of a hold, a poll of a button, or a lone
/// change of the host's own.
bool may_go_ahead(const Record& record, const HostFrame& frame, bool proving) {
  const auto gives_right = [&](std::size_t index) {
    const Track& track = record.tracks[index];
    if (track.is_button()) {
      return track.polled || proving;
    }
    return track.kind == Track::Kind::buzzer || track.kind == Track::Kind::clock ||
           ((track.is(TagRole::heartbeat) || track.is(TagRole::marker)) && frame.writes());
  };
  return frame.fence || (proving && frame.tracks.empty()) ||
         std::ranges::any_of(frame.tracks, gives_right);
}

/// Whether a loss, or what may be one, has yet to be reported at `time`.
bool is_checking(const Record& record, Interval waits) {
  const std::span<const Time> losses =
      within(record.losses, {waits.from - 2 * healing_time, waits.to});
  return !losses.empty() &&
         within(record.restores, {losses.back(), waits.from - 4 * record.exchange()}).empty();
}

/// Whether the last three requests were writes, but for those that may go ahead of any.
bool follows_three_writes(const Record& record, Time time) {
  int writes = 0;
  auto frame = std::ranges::upper_bound(record.frames, time, {}, &HostFrame::time);
  while (writes < 3 && frame != record.frames.begin()) {
    --frame;
    if (!frame->writes() &&
        !may_go_ahead(record, *frame, any_held(record, {frame->time, frame->time}))) {
      return false;
    }
    writes += frame->writes() ? 1 : 0;
  }
  return writes == 3;
}

/// The first write is sent again if its fence overtakes it, to see whether writes are answered.
bool is_sent_again(const Record& record, const HostFrame& frame) {
  return frame.writes() && &frame - record.frames.data() >= 2 &&
         std::prev(&frame, 2)->request == frame.request;
}

void check_goes_next(const Record& record, const Change& change, Tally& tally) {
  const bool is_screen = change.track->kind == Track::Kind::screen;
  if (!undisturbed(record, change.waits) || is_checking(record, change.waits)) {
    return;
  }
  tally.add(is_screen ? Row::screen_changes : Row::lone_changes);
  const auto write = record.frames.begin() + static_cast<std::ptrdiff_t>(change.write);
  const auto first =
      std::ranges::upper_bound(record.frames, change.waits.from, {}, &HostFrame::time);
  const std::span<const HostFrame> ahead{std::min(first, write), write};
  const bool proving = any_held(record, change.waits);
  const auto intruder = std::ranges::find_if_not(ahead, [&](const HostFrame& frame) {
    return may_go_ahead(record, frame, proving) || is_sent_again(record, frame) ||
           (!is_screen && follows_three_writes(record, frame.time - instant));
  });
  const Duration allowed =
      record.on_wire(longest_exchange) + (std::ssize(ahead) + 2) * record.exchange();
  if (intruder != ahead.end() || change.waits.length() > allowed) {
    const std::string cause =
        intruder != ahead.end() ? "behind the frame of " + text_of(intruder->time) : "too late";
    tally.broken(is_screen ? Row::screen_overtaken : Row::overtaken,
                 about(*change.track, change.waits.from,
                       "left at " + text_of(change.waits.to) + ", " + cause));
  }
}

/// The screen goes next. So does a lone change, unless others are waiting or fill the line.
void check_order(const Record& record, const std::vector<Change>& changes, Tally& tally) {
  std::vector<Change> lone;
  std::ranges::copy_if(changes, std::back_inserter(lone), &Change::lone);
  Time taken_until = Time::min();
  for (auto change = lone.begin(); change != lone.end(); ++change) {
    const bool alone =
        taken_until < change->waits.from &&
        (std::next(change) == lone.end() || std::next(change)->waits.from > change->waits.to);
    const Track& track = *change->track;
    if (change->needed &&
        (track.kind == Track::Kind::screen ||
         (alone && track.kind == Track::Kind::tag && track.is(TagRole::display)))) {
      check_goes_next(record, *change, tally);
    }
    // One that needed no write is not waiting for the next.
    const bool waits = change->needed || change->waits.length() < healing_time;
    taken_until = std::max(taken_until, waits ? change->waits.to : change->waits.from);
  }
}

/// Long after noise, a write that is waiting follows the one before it without a pause.
void check_pace(const Record& record, const std::vector<Change>& changes, Tally& tally) {
  std::vector<std::size_t> writes;
  for (std::size_t index = 0; index < record.frames.size(); ++index) {
    if (record.frames[index].writes()) {
      writes.push_back(index);
    }
  }
  for (const Change& change : changes) {
    const auto own = std::ranges::lower_bound(writes, change.write);
    if (!change.needed || !change.lone ||
        static_cast<std::size_t>(own - writes.begin()) <= careful_writes) {
      continue;
    }
    const HostFrame& before = record.frames[*std::prev(own)];
    const Time careful_from = record.frames[*std::prev(own, careful_writes)].time;
    if (before.time < change.waits.from || record.calm({Time{}, careful_from}) ||
        !undisturbed(record, {careful_from, change.waits.to}) ||
        record.terminal.quirks.write_time > 0s) {
      continue;
    }
    tally.add(Row::writes_after_noise);
    // An acknowledgement comes between them. Otherwise a fence follows at once.
    Duration allowed = record.on_wire(before.bytes) + 20ms;
    const Time next = record.frames[*std::prev(own) + 1].time;
    for (const Traffic& frame :
         record.traffic_in({before.time - record.on_wire(longest_exchange), next})) {
      allowed += frame.unasked ? record.on_wire(frame.bytes) : 0s;
    }
    allowed += record.terminal.response ? record.longest_answer() + record.on_wire(8) : 0s;
    if (next - before.time > allowed) {
      tally.broken(Row::slow_writes,
                   "a pause from " + text_of(before.time) + " to " + text_of(next));
    }
  }
}

void check_arrives(const Track& track, const Deadlines& deadlines, Tally& tally) {
  for (const Moment& set : track.sets) {
    const Interval open{set.time, deadlines.written(set.time)};
    // A value that the tag had already is owed no write. An entry on its way beats a preset.
    if (open.to == never || set.value == at(track.known(), set.time - instant).value ||
        !within(track.reports, open).empty() || track.ails(open)) {
      continue;
    }
    const std::span<const Moment> wanted = during(track.sets, open);
    const auto has_arrived = [&](const Moment& held) {
      return held.author == Author::person || has(wanted, held.value);
    };
    if (std::ranges::none_of(during(track.terminal, open), has_arrived)) {
      blame(track, open, Row::starved, "set at " + text_of(set.time), tally);
    }
  }
}

void check_heartbeat(const Record& record, const Track& track, const Deadlines& deadlines,
                     Tally& tally) {
  for (const Moment& beat : track.terminal) {
    const Interval second{beat.time, beat.time + 1s};
    const Duration delay = record.on_wire(longest_exchange) + 4 * record.exchange() +
                           deadlines.other_work({second.from - 1s, second.to});
    const Time due = deadlines.after_steady(beat.time, 1s + delay);
    tally.add(Row::heartbeats, due != never ? 1 : 0);
    if (due < end_of(track.terminal, beat)) {
      tally.broken(Row::still_heartbeat, about(track, due, "since " + text_of(beat.time)));
    }
  }
}

/// A tenth of a 9600 baud line, and what the promises add to that: a read of each stop and a write
/// of the heartbeat every second, and of many numeral inputs every ten.
double idle_bytes_per_second(const Record& record) {
  double bytes = std::max(record.options.client.serial.baud, 9600) / 100.0;
  double numerals = 0;
  for (const Track& track : record.tracks) {
    bytes += track.is(TagRole::stop) ? 30 : 0;
    bytes += track.is(TagRole::heartbeat) ? 75 : 0;
    numerals += track.is(TagRole::input) && track.tag.area == Area::numeral ? 1 : 0;
  }
  return bytes + (numerals >= 30 ? numerals * 9 / 10 : 0);
}

/// Judges each long stretch in which nobody did anything, and nothing was left to do.
void check_idle(const Record& record, const Deadlines& deadlines, Tally& tally) {
  std::vector<Time> acts{record.end - instant};
  for (const Track& track : record.tracks) {
    for (const Timeline* timeline :
         {&track.terminal, &track.sets, &track.reports, &track.rejections}) {
      for (const Moment& moment :
           track.is(TagRole::heartbeat) ? std::span<const Moment>{} : *timeline) {
        acts.push_back(moment.time);
      }
    }
  }
  std::ranges::sort(acts);
  for (std::size_t next = 1; next < acts.size(); ++next) {
    if (acts[next] - acts[next - 1] < shortest_idle_stretch) {
      continue;
    }
    const Interval idle{deadlines.written(acts[next - 1]), acts[next]};
    const auto ails = [&](const Track& track) {
      return track.ails(idle);
    };
    if (idle.from > idle.to - shortest_idle_stretch || !record.calm(idle) ||
        any_held(record, idle) || std::ranges::any_of(record.tracks, ails)) {
      continue;
    }
    tally.add(Row::idle_stretches);
    double bytes = 0;
    for (const Traffic& frame : record.traffic_in(idle)) {
      bytes += static_cast<double>(frame.bytes);
    }
    const double rate = bytes / std::chrono::duration<double>{idle.length()}.count();
    if (rate > idle_bytes_per_second(record)) {
      tally.broken(Row::busy_line, fmt::format("{:.0f} bytes a second from {} to {}", rate,
                                               text_of(idle.from), text_of(idle.to)));
    }
  }
}

}  // namespace

void judge_urgency(const Record& record, const Deadlines& deadlines, Tally& tally) {
  const std::vector<Change> changes = changes_in(record);
  check_order(record, changes, tally);
  check_pace(record, changes, tally);
  for (const Track& track : record.tracks) {
    check_arrives(track, deadlines, tally);
    if (track.is(TagRole::heartbeat)) {
      check_heartbeat(record, track, deadlines, tally);
    }
  }
  // Polling is meant to use the line.
  if (std::ranges::none_of(record.tracks, &Track::polled)) {
    check_idle(record, deadlines, tally);
  }
}

}  // namespace ptlink::test::promises
