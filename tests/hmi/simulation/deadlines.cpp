#include "hmi/simulation/deadlines.hpp"

#include <algorithm>

#include "hmi/simulation/cells.hpp"

namespace ptlink::test::promises {
namespace {

using namespace std::chrono_literals;

// The bytes of frames, besides their values.
constexpr std::size_t frame_bytes = 14;
constexpr std::size_t acknowledgement_bytes = 8;
constexpr std::size_t read_bytes = 26;  // A request and its reply.
/// Adjacent tags share frames at least this well.
constexpr int tags_per_frame = 10;
constexpr int buzzer_frames = 3;

/// Waiting work gets one turn in four, and proofs for a held button may take half the line.
constexpr int most_turns_per_write = 8;

constexpr auto promised_search_time = 10s;
constexpr std::size_t search_bytes_per_second = 50;

bool adjacent(const Tag& one, const Tag& next) {
  return one.area == next.area && one.area != Area::string && !one.bit && !next.bit &&
         one.role == next.role && one.address + cell_count(one) == next.address;
}

}  // namespace

bool undisturbed(const Record& record, Interval interval) {
  return record.calm({interval.from - healing_time, interval.to}) &&
         at(record.online, interval.from - Duration{1}).value.on();
}

Deadlines::Deadlines(const Record& record) : record_{record} {
  measure_tags();
  list_upsets();
}

Duration Deadlines::write_time(const Track& track, bool joined) const {
  const std::size_t answer = record_.terminal.response ? acknowledgement_bytes : read_bytes;
  const Duration overhead =
      wire_time(record_.serial, frame_bytes + answer) + record_.terminal.quirks.write_time;
  const Duration one = wire_time(record_.serial, value_bytes(track.tag)) +
                       (joined ? overhead / tags_per_frame : overhead);
  return track.kind == Track::Kind::buzzer ? buzzer_frames * one : one;
}

void Deadlines::measure_tags() {
  constexpr std::size_t promised_numerals = 100;
  const Tag* previous = nullptr;
  std::size_t joined_numerals = 0;
  std::size_t search_bytes = 0;
  std::size_t beyond_promise = 0;
  for (const Track& track : record_.tracks) {
    const bool joined = previous != nullptr && adjacent(*previous, track.tag);
    // A display that is not set at the start leaves a gap in the frames.
    const bool gap = track.tag.role == TagRole::display && within(track.sets, {}).empty();
    previous = gap ? nullptr : &track.tag;
    restore_time_ += write_time(track, joined);
    if (track.tag.role == TagRole::input) {
      const std::size_t bytes =
          value_bytes(track.tag) + (joined ? read_bytes / tags_per_frame : read_bytes);
      const bool promised =
          joined && track.tag.area == Area::numeral && ++joined_numerals < promised_numerals;
      search_bytes += bytes;
      beyond_promise += promised ? 0 : bytes;
    }
  }
  restore_time_ += wire_time(record_.serial, search_bytes);
  longest_wait_ = 2s + most_turns_per_write * restore_time_;
  const Duration others = Duration{1s} * beyond_promise / search_bytes_per_second;
  const Duration all = Duration{1s} * search_bytes / search_bytes_per_second;
  search_time_ = std::max<Duration>(promised_search_time,
                                    std::min<Duration>(all, promised_search_time + others));
}

// What the line must carry besides a restore: new values, proofs for held buttons, and polling.
Duration Deadlines::other_work(Interval interval) const {
  const bool polling = std::ranges::any_of(record_.tracks, &Track::polled);
  Duration total = polling ? (interval.to - interval.from) / 2 : Duration{};
  for (const Track& track : record_.tracks) {
    if (track.tag.role != TagRole::button) {
      const auto writes =
          std::ssize(within(track.sets, interval)) + std::ssize(within(track.rejections, interval));
      // Each also cuts a frame of the restore in two.
      total += writes == 0 ? 0s : 2 * writes * write_time(track, false);
      continue;
    }
    for (const Moment& held : during(track.seen, interval)) {
      if (held.value.on()) {
        total +=
            (std::min(end_of(track.seen, held), interval.to) - std::max(held.time, interval.from)) /
            2;
      }
    }
  }
  return total;
}

Time Deadlines::healed_from(Time time) const {
  const Time latest = time + healing_time + longest_wait_;
  Time due = time;
  while (true) {
    const Time next =
        std::min(latest, time + healing_time + restore_time_ + other_work({time, due}));
    if (next - due < 1ms) {
      return next;
    }
    due = next;
  }
}

void Deadlines::list_upsets() {
  std::vector<Interval> all = record_.troubles;
  all.push_back({});
  for (const Time wipe : record_.wipes) {
    all.push_back({wipe, wipe});
  }
  std::ranges::sort(all, {}, &Interval::from);
  Time over{};
  for (std::size_t index = 0; index < all.size(); ++index) {
    over = std::max(over, all[index].to);
    const Time next = index + 1 < all.size() ? all[index + 1].from : record_.end;
    const Time due = over + healing_time < next ? healed_from(over) : Time::max();
    upsets_.push_back({{all[index].from, over}, due < next ? due : Time::max()});
  }
}

Time Deadlines::after_steady(Time time, Duration length) const {
  auto next = std::ranges::upper_bound(upsets_, time, {},
                                       [](const Upset& upset) { return upset.lasts.from; });
  while (true) {
    const Time from = std::max(time, std::prev(next)->healed);
    const Time until = next == upsets_.end() ? record_.end : next->lasts.from;
    if (from < until && length < until - from) {
      return from + length;
    }
    if (next++ == upsets_.end()) {
      return Time::max();
    }
  }
}

}  // namespace ptlink::test::promises
