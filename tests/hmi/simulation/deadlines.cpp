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
constexpr int buzzer_frames = 3;  // The clock takes no more.
/// The short exchanges that may go into making sure of a loss, and that no second one followed.
constexpr int checks_of_a_loss = 8;

/// Waiting work gets one turn in four, and proofs for a held button may take half the line.
constexpr int most_turns_per_write = 8;

constexpr auto promised_search_time = 10s;
constexpr std::size_t search_bytes_per_second = 50;
constexpr std::size_t display_bytes_per_second = 4;

bool adjacent(const Tag& one, const Tag& next) {
  return one.area == next.area && one.area != Area::string && !one.bit && !next.bit &&
         one.role == next.role && one.address + cell_count(one) == next.address;
}

/// Until when `track` shows any host that the memory was lost at `loss`.
Time shows_loss_until(const Record& record, const Track& track, Time loss) {
  const Moment& before = at(track.terminal, loss - instant);
  if (track.kind != Track::Kind::tag || before.author != Author::host ||
      before.value == track.blank() || before.value == at(track.terminal, loss).value) {
    return Time::min();
  }
  if (track.is(TagRole::marker)) {
    return has(during(record.online, {Time{}, loss}), true) ? never : Time::min();
  }
  const Interval stood{before.time, before.time + healing_time};
  if (!track.is(TagRole::display) || track.ailment || stood.to > loss || !record.calm(stood)) {
    return Time::min();
  }
  const std::span<const Moment> sets = within(track.sets, {before.time, never});
  const bool was_right = at(track.sets, loss).value == before.value;
  return was_right ? (sets.empty() ? never : sets.front().time) : Time::min();
}

}  // namespace

bool undisturbed(const Record& record, Interval interval) {
  return record.calm({interval.from - healing_time, interval.to}) &&
         at(record.online, interval.from - instant).value.on();
}

bool marker_vouches(const Record& record, const Track& track, Time time) {
  const Track* const marker = record.find(TagRole::marker);
  return marker != nullptr && has(during(record.online, {Time{}, time}), true) &&
         (marker->tag.area == Area::numeral || track.tag.area == Area::word ||
          record.terminal.model == Model::ns);
}

Deadlines::Deadlines(const Record& record) : record_{record} {
  measure_tags();
  list_upsets();
  for (const Time loss : record.losses) {
    Time& until = evidence_[loss] = Time::min();
    for (const Track& track : record.tracks) {
      until = std::max(until, shows_loss_until(record, track, loss));
    }
  }
}

Duration Deadlines::write_time(const Track& track, bool joined) const {
  // With the Response switch off, a fence follows the write.
  const Duration answer =
      record_.terminal.response ? record_.on_wire(acknowledgement_bytes) : record_.exchange();
  const Duration overhead = record_.on_wire(frame_bytes) + record_.longest_answer() + answer;
  const Duration one =
      record_.on_wire(value_bytes(track.tag)) + (joined ? overhead / tags_per_frame : overhead);
  return track.kind == Track::Kind::tag || track.kind == Track::Kind::screen ? one
                                                                             : buzzer_frames * one;
}

void Deadlines::measure_tags() {
  constexpr std::size_t promised_numerals = 100;
  const Tag* previous = nullptr;
  std::size_t joined_numerals = 0;
  std::size_t search_bytes = 0;
  std::size_t beyond_promise = 0;
  std::size_t display_bytes = 0;
  Duration search_answers{};
  for (const Track& track : record_.tracks) {
    const bool joined = previous != nullptr && adjacent(*previous, track.tag);
    // A display that is not set at the start leaves a gap in the frames.
    const bool gap = track.is(TagRole::display) && within(track.sets, {}).empty();
    previous = gap ? nullptr : &track.tag;
    restore_time_ += write_time(track, joined);
    const int sharers = joined ? tags_per_frame : 1;
    const std::size_t bytes =
        value_bytes(track.tag) + read_bytes / static_cast<std::size_t>(sharers);
    if (track.is(TagRole::input)) {
      const bool promised =
          joined && track.tag.area == Area::numeral && ++joined_numerals < promised_numerals;
      search_bytes += bytes;
      beyond_promise += promised ? 0 : bytes;
      search_answers += record_.longest_answer() / sharers;
    } else if (!track.is_button()) {
      display_bytes += bytes;
    }
  }
  restore_time_ +=
      record_.on_wire(search_bytes) + search_answers + checks_of_a_loss * record_.exchange();
  longest_wait_ = 2s + most_turns_per_write * restore_time_;
  const Duration others = Duration{1s} * beyond_promise / search_bytes_per_second;
  const Duration all = Duration{1s} * search_bytes / search_bytes_per_second;
  const Duration round =
      std::clamp<Duration>(all, promised_search_time, promised_search_time + others);
  search_time_ = record_.scaled(round) + most_turns_per_write * search_answers +
                 checks_of_a_loss * record_.exchange();
  slow_round_ = search_time_ + longest_wait_ +
                record_.scaled(Duration{1s} * display_bytes / display_bytes_per_second);
}

Duration Deadlines::other_work(Interval interval) const {
  const bool polling = std::ranges::any_of(record_.tracks, &Track::polled);
  Duration total = polling ? interval.length() * 3 / 4 : Duration{};
  for (const Track& track : record_.tracks) {
    if (track.is(TagRole::stop) || track.is(TagRole::heartbeat)) {
      total += (interval.length() / 1s + 1) * write_time(track, false);
    }
    if (!track.is_button()) {
      const auto writes =
          std::ssize(within(track.sets, interval)) + std::ssize(within(track.rejections, interval));
      // Each also cuts a frame of the restore in two.
      total += writes == 0 ? 0s : 2 * writes * write_time(track, false);
      continue;
    }
    for (const Moment& held : during(track.seen, interval)) {
      const Interval part{std::max(held.time, interval.from),
                          std::min(end_of(track.seen, held), interval.to)};
      total += held.value.on() ? part.length() * 3 / 4 : Duration{};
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
    if (next - due < 10ms) {
      return next;
    }
    due = next;
  }
}

void Deadlines::list_upsets() {
  std::vector<Interval> all = record_.troubles;
  all.push_back({});
  for (const Time loss : record_.losses) {
    all.push_back({loss, loss});
  }
  std::ranges::sort(all, {}, &Interval::from);
  Time over{};
  for (std::size_t index = 0; index < all.size(); ++index) {
    over = std::max(over, all[index].to);
    const Time next = index + 1 < all.size() ? all[index + 1].from : record_.end;
    const Time due = over + healing_time < next ? healed_from(over) : never;
    upsets_.push_back({{all[index].from, over}, due < next ? due : never});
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
      return never;
    }
  }
}

}  // namespace ptlink::test::promises
