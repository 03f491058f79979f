#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "hmi/simulation/judges.hpp"

namespace ptlink::test::promises {
namespace {

using namespace std::chrono_literals;

/// A press is late if a request has been unanswered, or the host has not run, for this long.
constexpr auto lateness = 3s;
/// The times of changes are as fine as the wall clock.
constexpr auto same_time = 1ms;

/// One time that the switch was down, and what came of it.
struct Press {
  enum class Outcome { unreported, counted, late };

  Interval down{};
  Time notified = never;   ///< When its own notification reached the host.
  Time reached = never;    ///< When a frame first showed the host that there was a new press.
  Time mentioned = never;  ///< When any frame first showed it.
  Time released = never;   ///< When the notification of its end came.
  bool announced = false;  ///< By any frame that the host had not asked for.
  Outcome outcome = Outcome::unreported;
  Time reported = never;
};

/// Judges the presses and holds of one button.
class ButtonJudge {
 public:
  ButtonJudge(const Record& record, const Track& track, Tally& tally)
      : record_{record}, track_{track}, tally_{tally}, news_{news_of(track)} {}

  void judge() {
    list_presses();
    match_reports();
    check_releases();
    for (const Press& press : presses_) {
      check_reported(press);
      check_timing(press);
      check_found(press);
      check_lasts(press);
    }
    for (const Moment& state : track_.seen) {
      if (state.value.on()) {
        check_proven({state.time, std::min(end_of(track_.seen, state), record_.end)});
      }
    }
  }

 private:
  void fail(Row row, Time time, std::string_view what) {
    blame(track_, {time - 2 * healing_time, time}, row, what, tally_);
  }

  // Presses.

  /// When the notification of a press's end came. It tells of no new press if it may as well be
  /// that of the release before, which the host had only read.
  [[nodiscard]] Time release_that_shows(std::size_t press) const {
    const Time release = press + 1 < news_.size() ? news_[press + 1].notified : never;
    if (release == never || press == 0 || news_[press - 1].notified != never) {
      return release;
    }
    const bool is_told_apart =
        answers_in({std::min(news_[press - 1].mentioned, release), release}) > 1;
    return is_told_apart ? release : never;
  }

  [[nodiscard]] std::ptrdiff_t answers_in(Interval interval) const {
    return std::ranges::count_if(
        overlapping(record_.waits, interval),
        [interval](const Interval& wait) { return wait.to <= interval.to; });
  }

  // A frame that shows the switch down, or going up, shows a new press only if the one before it
  // showed the switch up. A stop that is down from the start is one too.
  void list_presses() {
    bool seen_up = track_.is(TagRole::stop);
    for (std::size_t state = 0; state < news_.size(); ++state) {
      const Moment& moment = track_.terminal[state];
      const News& news = news_[state];
      if (!moment.value.on()) {
        seen_up = seen_up || news.read != never;
        continue;
      }
      const Time release = release_that_shows(state);
      const bool is_new = seen_up || (news.notified != never && !track_.polled);
      const Time reached = std::min(news.read, track_.polled || state == 0 ? never : release);
      const Interval down{moment.time, std::min(end_of(track_.terminal, moment), record_.end)};
      const auto is_announcement = [state](const Sighting& one) {
        return one.state == state && one.unasked();
      };
      presses_.push_back(
          {.down = down,
           .notified = track_.polled ? never : news.notified,
           .reached = is_new ? reached : never,
           .mentioned = news.mentioned,
           .released = state + 1 < news_.size() ? news_[state + 1].notified : never,
           .announced =
               news.mentioned != never &&
               std::ranges::any_of(track_.heard_in({down.from, news.mentioned + healing_time}),
                                   is_announcement)});
      seen_up = seen_up && news.mentioned == never;
    }
  }

  /// Gives each report a press of its own, in order.
  void match_reports() {
    std::vector<std::pair<Time, Press::Outcome>> reports;
    reports.reserve(track_.lates.size() + track_.reports.size());
    for (const Time late : track_.lates) {
      reports.emplace_back(late, Press::Outcome::late);
    }
    for (const Moment& report : track_.reports) {
      if (report.value.on()) {
        reports.emplace_back(report.time, Press::Outcome::counted);
      }
    }
    std::ranges::stable_sort(reports, {}, &std::pair<Time, Press::Outcome>::first);
    std::span<Press> open{presses_};
    for (const auto& [time, outcome] : reports) {
      const auto press = press_for(open, time);
      if (press == open.end()) {
        fail(Row::phantom_press, time, "reported, but nobody pressed it again");
        continue;
      }
      press->outcome = outcome;
      press->reported = time;
      open = {std::next(press), open.end()};
    }
  }

  /// The first that reached the host just then, or else shortly before, or else the latest.
  [[nodiscard]] std::span<Press>::iterator press_for(std::span<Press> open, Time time) const {
    const auto end = std::ranges::upper_bound(open, time, {},
                                              [](const Press& press) { return press.down.from; });
    for (const Duration ago : {Duration{same_time}, Duration{healing_time}}) {
      const auto found = std::find_if(open.begin(), end, [&](const Press& press) {
        const auto is_then = [&](Time shown) {
          return shown >= time - ago && shown <= time + same_time;
        };
        const bool is_shown_by_release = ago == same_time && !track_.polled &&
                                         press.mentioned == never && is_then(press.released);
        return is_then(press.reached) || is_shown_by_release ||
               (press.reached != never && is_then(press.mentioned));
      });
      if (found != end) {
        return found;
      }
    }
    return end == open.begin() ? open.end() : std::prev(end);
  }

  void check_reported(const Press& press) {
    const bool overflowed = record_.overflowed({press.reached, press.reached});
    if (press.reached == never || (overflowed && !track_.is(TagRole::stop))) {
      return;
    }
    tally_.add(overflowed ? Row::stops_in_overflow : Row::presses);
    if (press.outcome == Press::Outcome::unreported) {
      fail(Row::silent_press, press.reached, "pressed at " + text_of(press.down.from));
    }
  }

  /// Whether, at some time in `interval`, a request had been unanswered or the host had not run for
  /// `length`.
  [[nodiscard]] bool has_silence(const std::vector<Interval>& waits, Interval interval,
                                 Duration length) const {
    const auto is_long = [&](const Interval& silence) {
      return std::min(silence.to, interval.to) - silence.from >= length;
    };
    return std::ranges::any_of(overlapping(waits, interval), is_long) ||
           std::ranges::any_of(overlapping(record_.suspensions, interval), is_long);
  }

  [[nodiscard]] bool is_surely_late(const Press& press, Duration grey) const {
    const Time time = press.reported;
    const Moment& link = at(record_.link_reports, time - same_time);
    // The first "up" comes only when the tags are in step, which is well after the first answer.
    const std::span<const Interval> waits = overlapping(record_.waits, {link.time, time});
    const bool is_starting = !has(during(record_.link_reports, {Time{}, time}), true) &&
                             !waits.empty() && waits.front().to < time;
    const bool link_down =
        link.value == TagValue{false} && !is_starting &&
        !has(during(record_.link_reports, {time - same_time, time + same_time}), true);
    return link_down ||
           (press.reached != never &&
            has_silence(record_.waits, {press.reached, press.reached}, lateness + grey));
  }

  void check_timing(const Press& press) {
    if (!track_.is(TagRole::button) || press.outcome == Press::Outcome::unreported ||
        record_.overflowed({press.reported, press.reported})) {
      return;
    }
    const Duration grey = record_.exchange() + 300ms;
    const bool counted = press.outcome == Press::Outcome::counted;
    // A switch that is merely found down may have been so for any time.
    if (is_surely_late(press, grey) || (!track_.polled && !press.announced)) {
      tally_.add(Row::late_presses);
      if (counted) {
        fail(Row::late_press_counted, press.reported, "pressed at " + text_of(press.down.from));
      }
    } else if (press.notified != never) {
      // After a long silence, the terminal must first answer a fence and a ping.
      Interval way{press.down.from - grey, press.notified};
      while (way.from > Time{} && answers_in({way.from, press.down.from}) < 3) {
        way.from = std::max(way.from - grey, Time{});
      }
      if (stays_on(record_.online, way) && !has_silence(record_.full_waits, way, lateness - grey) &&
          !record_.may_be_repeat(press.notified)) {
        tally_.add(Row::timely_presses);
        if (!counted) {
          fail(Row::timely_press_refused, press.reported, "pressed at " + text_of(press.down.from));
        }
      }
    }
  }

  /// What the latest warning calls safe. Without one, a tap of a usual length is.
  [[nodiscard]] Duration shortest_safe_tap() const {
    constexpr std::string_view words = "shortest safe tap is ";
    const Warning* const warning = record_.warning_of(words);
    if (warning == nullptr) {
      return 250ms;
    }
    return std::chrono::milliseconds{
        std::stoi(warning->cause.substr(warning->cause.find(words) + words.size()))};
  }

  /// Where no notification comes, a stop is found within about a second, and a polled tap if it is
  /// long enough. The switch must have been up for as long.
  void check_found(const Press& press) {
    const bool is_stop = track_.is(TagRole::stop) && !track_.polled;
    if (press.notified != never || (!is_stop && !track_.polled)) {
      return;
    }
    const Duration longest_frame = record_.on_wire(wire::max_frame_size);
    const Duration enough =
        is_stop ? 1300ms + longest_frame + 4 * record_.exchange() : shortest_safe_tap();
    const Interval before{press.down.from - enough, press.down.from - instant};
    const Time due = press.down.from + enough + (is_stop ? 0s : record_.exchange() + longest_frame);
    if (press.down.length() <= enough || has(during(track_.terminal, before), true) ||
        !undisturbed(record_, {before.from, due}) || record_.overflowed({before.from, due}) ||
        !within(record_.losses, {before.from - healing_time, due}).empty()) {
      return;
    }
    tally_.add(is_stop ? Row::silent_stops : Row::polled_taps);
    if (press.outcome != Press::Outcome::counted || press.reported > due) {
      fail(is_stop ? Row::missed_stop : Row::missed_tap, due,
           "pressed at " + text_of(press.down.from));
    }
  }

  // Holds.

  [[nodiscard]] Duration longest_hold_time() const {
    return std::max<Duration>(record_.scaled(500ms), record_.options.auto_hold_time ? 2s : 0s);
  }

  /// Presses and releases alternate, and agree with `held`. A release has a reason unless the
  /// terminal has said that the switch is up.
  void check_releases() {
    const Moment* last = nullptr;
    for (const Moment& report : track_.reports) {
      const Moment before = last != nullptr ? *last : Moment{.value = false};
      last = &report;
      if (record_.overflowed({before.time, report.time})) {
        continue;
      }
      // The notification of the next press says so too.
      const auto says_up = [&](const Sighting& one) {
        const bool is_next =
            one.unasked() && !one.by_chance() && one.heard + same_time >= report.time;
        return is_next || !track_.terminal[one.state].value.on();
      };
      if (before.value == report.value) {
        fail(Row::phantom_press, report.time, "reported twice");
      } else if (!report.value.on() && report.author == Author::person &&
                 std::ranges::none_of(
                     track_.heard_in({before.time - healing_time, report.time + same_time}),
                     says_up)) {
        fail(Row::silent_release, report.time, "released with no reason");
      }
    }
    for (const Moment& state : track_.seen) {
      const Interval about_then{state.time - sample_period, state.time + sample_period};
      const bool at_start = &state == track_.seen.data() && !state.value.on();
      if (!at_start && !record_.overflowed(about_then) &&
          !has(during(track_.reports, about_then), state.value)) {
        fail(Row::phantom_press, state.time, "held changed without a report");
      }
    }
  }

  /// A reply proves a hold from when it was made, in RUN. No host can know how long the news of a
  /// press was on its way, so that counts from its arrival.
  void check_proven(Interval held) {
    Time proven = Time::min();
    const auto lapses_before = [&](Time time) {
      const Interval unproven{std::max(proven, held.from), time};
      Duration asleep{};
      for (const Interval& suspension :
           overlapping(record_.suspensions, {unproven.from - longest_hold_time(), time})) {
        asleep += suspension.length();
      }
      return unproven.length() > sample_period + asleep;
    };
    for (const Sighting& proof : track_.heard_in({held.from - healing_time, held.to})) {
      if (lapses_before(proof.heard)) {
        break;
      }
      if (track_.terminal[proof.state].value.on()) {
        const Moment& mode = at(record_.running, proof.made);
        const Time in_run = mode.value.on() ? proof.made : mode.time;
        const bool is_news = proof.unasked() || proof.heard == held.from;
        proven = std::max(proven, (is_news ? proof.heard : in_run) + longest_hold_time());
      }
    }
    if (lapses_before(held.to)) {
      fail(Row::unproven_hold, held.to, "held since " + text_of(held.from));
    }
  }

  /// Whether the terminal's own notifications have left no room for a proof before `time`.
  [[nodiscard]] bool crowded_out(Time time) const {
    std::size_t bytes = 0;
    for (const Traffic& frame : record_.traffic_in({time - record_.scaled(500ms), time})) {
      bytes += frame.unasked ? frame.bytes : 0;
    }
    return record_.on_wire(bytes) > record_.scaled(500ms) / 4;
  }

  /// A write without an acknowledgement needs a second request, and so does a second button.
  [[nodiscard]] Duration slowest_answer_for_hold(Interval down) const {
    const auto is_held_too = [&](const Track& other) {
      return &other != &track_ && other.is_button() && has(during(other.seen, down), true);
    };
    const int requests = 4 + (record_.terminal.response ? 0 : 1) +
                         (std::ranges::any_of(record_.tracks, is_held_too) ? 1 : 0);
    const std::map<int, Duration> by_default{{4, 75ms}, {5, 50ms}, {6, 35ms}};
    return by_default.at(requests) * (record_.options.auto_hold_time ? 4 : 1);
  }

  /// A hold lasts on a calm line if the terminal is quick enough, and else a warning says why not.
  void check_lasts(const Press& press) {
    if (press.outcome != Press::Outcome::counted || press.reported >= press.down.to ||
        record_.overflowed(press.down)) {
      return;
    }
    const Interval span{press.down.from - healing_time, press.down.to};
    const std::span<const Interval> troubles = overlapping(record_.troubles, span);
    const bool one_drop = troubles.size() == 1 && troubles[0].length() == 0s &&
                          !within(record_.lone_drops, press.down).empty() &&
                          record_.longest_answer() <= 20ms;
    if ((!troubles.empty() && !one_drop) || !at(record_.online, span.from).value.on()) {
      return;
    }
    const Moment& hold = at(track_.seen, press.reported + same_time);
    const Time end = hold.value.on() ? end_of(track_.seen, hold) : hold.time;
    const bool quick = record_.longest_answer() <= slowest_answer_for_hold(press.down);
    tally_.add(Row::calm_holds, quick ? 1 : 0);
    tally_.add(Row::holds_with_drop, one_drop ? 1 : 0);
    if (end >= press.down.to) {
      return;
    }
    const Warning* const warning = record_.warning_of("hold");
    if (crowded_out(end)) {
      tally_.add(Row::crowded_hold, quick ? 1 : 0);
    } else if (quick) {
      fail(Row::dropped_hold, end, one_drop ? "let go after one lost frame" : "let go");
    } else if (warning == nullptr || warning->time > end + healing_time) {
      fail(Row::silent_release, end, "let go by a slow terminal, with no warning");
    }
  }

  const Record& record_;
  const Track& track_;
  Tally& tally_;
  std::vector<News> news_;
  std::vector<Press> presses_;
};

}  // namespace

void judge_buttons(const Record& record, Tally& tally) {
  for (const Track& track : record.tracks) {
    if (track.is_button()) {
      ButtonJudge{record, track, tally}.judge();
    }
  }
}

}  // namespace ptlink::test::promises
