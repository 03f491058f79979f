#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "hmi/simulation/cells.hpp"
#include "hmi/simulation/models.hpp"

namespace ptlink::test::promises {
namespace {

using namespace std::chrono_literals;

/// A change counts as fresh if no other came this close to it.
constexpr auto elbow_room = 400ms;
/// A number or text that changed so often in so long is no news, and takes its turn with the other
/// work.
constexpr std::size_t changes_of_a_stream = 8;
constexpr auto stream_memory = 6s;
/// The longest request with its answer: 50 words, and a fence.
constexpr std::size_t longest_exchange = 300;

constexpr auto shortest_idle_stretch = 25s;
constexpr double idle_share = 0.1;

bool any_held(const Record& record, Interval interval) {
  return std::ranges::any_of(record.tracks, [&](const Track& track) {
    return track.tag.role == TagRole::button && has(during(track.seen, interval), true);
  });
}

/// When the program or the operator changed something, in order.
std::vector<Time> changes_in(const Record& record) {
  std::vector<Time> times;
  for (const Track& track : record.tracks) {
    for (const Timeline* timeline : {&track.sets, &track.reports, &track.rejections}) {
      for (const Moment& moment : *timeline) {
        if (track.tag.role != TagRole::button) {
          times.push_back(moment.time);
        }
      }
    }
  }
  std::ranges::sort(times);
  return times;
}

/// Whether a frame is a fence, or may be a proof for a held button.
bool is_short_read(const HostFrame& frame) {
  const auto* read = std::get_if<wire::Read>(&frame.request);
  return frame.request == wire::Request{wire::Control::ping} ||
         (read != nullptr && (read->area == Area::word || read->area == Area::bit));
}

void check_fresh(const Record& record, const Track& track, Time set, Tally& tally) {
  const auto own = std::ranges::lower_bound(
      track.writes, set, {}, [&](std::size_t frame) { return record.frames[frame].time; });
  if (own == track.writes.end()) {
    return;  // Starved, which is counted apart.
  }
  tally.add(Row::fresh_changes);
  const auto write = record.frames.begin() + static_cast<std::ptrdiff_t>(*own);
  const auto first = std::ranges::upper_bound(record.frames, set, {}, &HostFrame::time);
  const std::span<const HostFrame> ahead{std::min(first, write), write};
  const bool proving = any_held(record, {set, write->time});
  const bool buzzing = record.tracks.back().kind == Track::Kind::buzzer &&
                       std::ranges::any_of(record.tracks.back().writes, [&](std::size_t frame) {
                         return record.frames[frame].time > set - elbow_room && frame < *own;
                       });
  // A write's fence belongs to it. The frames of the buzzer, and proofs that are due, go ahead.
  const bool in_turn =
      buzzing || (std::ranges::all_of(ahead, is_short_read) && (proving || ahead.size() <= 1));
  const Duration allowed = (proving ? 2 : 1) * wire_time(record.serial, longest_exchange) +
                           (buzzing ? 3 : 1) * record.terminal.quirks.write_time;
  if (in_turn && write->time - set <= allowed) {
    return;
  }
  if (track.tag.type != TagType::bit &&
      within(track.sets, {set - stream_memory, set}).size() >= changes_of_a_stream) {
    tally.add(Row::recent_stream);
  } else {
    tally.broken(Row::overtaken, about(track, set,
                                       fmt::format("left at {}, behind {} more frames",
                                                   text_of(write->time), ahead.size())));
  }
}

void check_sets(const Record& record, const Deadlines& deadlines, const Track& track,
                const std::vector<Time>& changes, Tally& tally) {
  for (const Moment& set : track.sets) {
    const Interval open{set.time, deadlines.written(set.time)};
    const auto wanted = during(track.sets, open);
    const bool arrived = std::ranges::any_of(during(track.terminal, open), [&](const Moment& held) {
      return has(wanted, held.value) || held.author == Author::person;
    });
    // A value that the tag had already is owed no write, unless a wipe comes.
    const TagValue& before =
        at(track.tag.role == TagRole::display ? track.sets : track.seen, set.time - Duration{1})
            .value;
    if (set.value == before) {
      continue;
    }
    // An entry that was on its way beats the preset.
    if (!arrived && within(track.reports, open).empty() && open.to != Time::max()) {
      blame(track, open, Row::starved, "set at " + text_of(set.time), tally);
    }
    const Interval near{set.time - elbow_room, set.time + elbow_room};
    const bool alone =
        std::ranges::upper_bound(changes, near.to) - std::ranges::lower_bound(changes, near.from) ==
        1;
    if (alone && track.kind == Track::Kind::tag && track.tag.role == TagRole::display &&
        at(track.terminal, set.time).value != set.value && undisturbed(record, near)) {
      check_fresh(record, track, set.time, tally);
    }
  }
}

/// The bytes of the values that an idle host must go on reading, however wide they are: a text in
/// words and a string that stand witness against a wipe, and a run of numerals that is due in 10 s.
std::size_t wide_bytes(const Record& record, Interval idle) {
  constexpr auto usual_round = 3s;
  constexpr auto longest_round = 3500ms;
  constexpr std::size_t many_numerals = 50;
  constexpr std::size_t usual_digits = 3;
  const auto fewest_rounds = static_cast<std::size_t>((idle.to - idle.from) / longest_round);
  const auto most_rounds = static_cast<std::size_t>((idle.to - idle.from) / usual_round);
  std::map<Area, std::size_t> texts;
  std::size_t numerals = 0;
  std::size_t digits = 0;
  for (const Track& track : record.tracks) {
    const std::size_t readings = track.heard_in(idle).size();
    const TagValue& value = at(track.terminal, idle.from).value;
    if (track.tag.type == TagType::text && value != track.blank() && readings >= fewest_rounds) {
      const std::size_t bytes = std::min(readings, most_rounds) * value_bytes(track.tag);
      texts[track.tag.area] = std::max(texts[track.tag.area], bytes);
    } else if (track.tag.area == Area::numeral && track.tag.role == TagRole::input &&
               value.known()) {
      ++numerals;
      const std::size_t width = fmt::format("{:X}", bits_of(track.tag, value)).size();
      digits += readings * (std::max(width, usual_digits) - usual_digits);
    }
  }
  return texts[Area::word] + texts[Area::string] + (numerals >= many_numerals ? digits : 0);
}

void check_idle(const Record& record, Interval idle, Tally& tally) {
  tally.add(Row::idle_stretches);
  std::size_t bytes = 0;
  for (const Traffic& frame : record.traffic_in(idle)) {
    bytes += frame.bytes;
  }
  const auto share_of = [&](std::size_t count) {
    return std::chrono::duration<double>{wire_time(record.serial, count)} / (idle.to - idle.from);
  };
  if (share_of(bytes) < idle_share) {
    return;
  }
  if (share_of(bytes) - share_of(wide_bytes(record, idle)) < idle_share) {
    tally.add(Row::wide_values);
  } else {
    tally.broken(Row::busy_line, fmt::format("{:.1f}% from {} to {}", 100 * share_of(bytes),
                                             text_of(idle.from), text_of(idle.to)));
  }
}

/// Judges each long stretch in which nobody did anything, and nothing was left to do.
void check_idle_stretches(const Record& record, const Deadlines& deadlines, std::vector<Time> acts,
                          Tally& tally) {
  for (const Track& track : record.tracks) {
    for (const Moment& moment : track.terminal) {
      acts.push_back(moment.time);
    }
  }
  acts.push_back(record.end - Duration{1});
  std::ranges::sort(acts);
  for (std::size_t next = 1; next < acts.size(); ++next) {
    const Interval idle{deadlines.after_steady(acts[next - 1], 2s), acts[next]};
    if (idle.from < idle.to && idle.to - idle.from >= shortest_idle_stretch && record.calm(idle) &&
        !any_held(record, idle)) {
      check_idle(record, idle, tally);
    }
  }
}

}  // namespace

void judge_urgency(const Record& record, const Deadlines& deadlines, Tally& tally) {
  const std::vector<Time> changes = changes_in(record);
  for (const Track& track : record.tracks) {
    check_sets(record, deadlines, track, changes, tally);
  }
  // Polling is meant to use the line.
  if (std::ranges::none_of(record.tracks, &Track::polled)) {
    check_idle_stretches(record, deadlines, changes, tally);
  }
}

}  // namespace ptlink::test::promises
