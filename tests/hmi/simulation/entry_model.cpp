#include <algorithm>

#include "hmi/simulation/models.hpp"

namespace ptlink::test::promises {
namespace {

/// Judges the entries of one input.
class EntryModel {
 public:
  EntryModel(const Record& record, const Deadlines& deadlines, const Track& track, Tally& tally)
      : record_{record}, deadlines_{deadlines}, track_{track}, tally_{tally} {}

  void judge() {
    check_origins(track_.reports, true);
    check_origins(track_.rejections, false);
    for (const Moment& seen : track_.seen) {
      check_seen(seen);
    }
    for (const Moment& entry : track_.terminal) {
      if (entry.author == Author::person) {
        tally_.add(Row::entries);
        check_found(entry);
        check_agreement(entry);
      }
    }
  }

 private:
  /// Until the program has a value, whatever the terminal holds may be the one from the start.
  [[nodiscard]] bool is_first_reading(const Moment& told) const {
    return !at(track_.seen, told.time - Duration{1}).value.known() &&
           has(during(track_.terminal, {Time{}, told.time}), told.value);
  }

  /// `RR` may bring a notification that had vanished, after the host has written over its value.
  [[nodiscard]] bool follows_old_repeat(const Moment& report) const {
    const auto is_outdated = [&](const Sighting& each) {
      return each.kind == Sighting::Kind::repeat &&
             end_of(track_.terminal, at(track_.terminal, each.made)) < each.heard &&
             has(during(track_.terminal, {each.made, each.heard}), report.value);
    };
    return std::ranges::any_of(track_.heard_in({report.time - 2 * healing_time, report.time}),
                               is_outdated);
  }

  /// An NT620 announces its screen on coming back to RUN. To a host that missed its leaving, that
  /// is just like a change of screen.
  [[nodiscard]] bool came_with_status(const Moment& report) const {
    const auto is_return = [&](const Sighting& each) {
      return has(within(record_.running, {each.made, each.made}), true) &&
             !has(during(record_.online, {each.made - Duration{1}, each.heard}), false);
    };
    return track_.kind == Track::Kind::screen &&
           std::ranges::any_of(track_.heard_in({report.time, report.time}), is_return);
  }

  /// A polled input was wiped between two answers that are too close for a real restart, and no
  /// other tag was left to show it.
  [[nodiscard]] bool follows_traceless_wipe(const Moment& report) const {
    const auto recent = during(track_.terminal, {report.time - healing_time, report.time});
    const auto wipe =
        std::ranges::find(recent.rbegin(), recent.rend(), Author::wipe, &Moment::author);
    if (!track_.polled || wipe == recent.rend() || wipe->value != report.value) {
      return false;
    }
    const auto is_long_outage = [&](const Moment& state) {
      return !state.value.on() &&
             end_of(record_.reachable, state) > state.time + std::chrono::seconds{1};
    };
    const Interval unseen{wipe->time - Duration{1}, report.time};
    return std::ranges::none_of(during(record_.reachable, unseen), is_long_outage) &&
           !has_witness({wipe->time, report.time}, unseen.from);
  }

  /// Each report has an entry of its own, in order, that the host can have learnt of.
  void check_origins(const Timeline& reports, bool fitting) {
    Time last = Time::min();
    for (const Moment& report : reports) {
      const auto entries = within(track_.terminal, {last, report.time});
      const auto entry = std::ranges::find_if(entries, [&](const Moment& each) {
        // A value that was there at the start may be put back, like an entry.
        const bool entered = each.author == Author::person || (!fitting && each.time == Time{});
        return entered && each.value == report.value && was_sighted(each, report.time);
      });
      if (track_.allows(report.value) != fitting) {
        tally_.broken(Row::phantom_entry, about(track_, report.time, "misjudged the limits"));
      } else if (entry != entries.end()) {
        last = entry->time + Duration{1};
      } else if (follows_old_repeat(report)) {
        tally_.add(Row::old_repeat);
      } else if (came_with_status(report)) {
        tally_.add(Row::echoed_screen);
      } else if (follows_traceless_wipe(report)) {
        tally_.add(Row::instant_wipe);
      } else if (!is_first_reading(report)) {
        blame(track_, {at(track_.terminal, report.time - healing_time).time, report.time},
              Row::phantom_entry, "reported " + text_of(report.value), tally_);
      }
    }
  }

  /// `get` changes only by `set`, with a report, or with the first reading.
  void check_seen(const Moment& seen) {
    const Interval instant{seen.time, seen.time};
    if (has(within(track_.sets, instant), seen.value) ||
        has(within(track_.reports, instant), seen.value) ||
        (&seen == track_.seen.data() && !seen.value.known())) {
      return;
    }
    if (!track_.allows(seen.value) || !is_first_reading(seen)) {
      blame(track_, {Time{}, seen.time}, Row::phantom_entry, "get gave " + text_of(seen.value),
            tally_);
    }
  }

  /// The frames that the terminal sent about the input while it held `entry`.
  [[nodiscard]] std::span<const Sighting> sightings_of(const Moment& entry) const {
    const auto first = std::ranges::lower_bound(track_.sightings, entry.time, {}, &Sighting::heard);
    const Time end = end_of(track_.terminal, entry);
    return {first, std::find_if(first, track_.sightings.end(),
                                [&](const Sighting& each) { return each.made > end; })};
  }

  [[nodiscard]] bool was_sighted(const Moment& entry, Time by) const {
    return std::ranges::any_of(sightings_of(entry), [&](const Sighting& each) {
      return each.made >= entry.time && each.heard <= by;
    });
  }

  /// When its own notification reached a host that had no reason to distrust it.
  [[nodiscard]] std::optional<Time> announcement_of(const Moment& entry) const {
    for (const Sighting& each : sightings_of(entry)) {
      if (each.kind == Sighting::Kind::notification && each.made == entry.time &&
          undisturbed(record_, {each.made, each.heard})) {
        return each.heard;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] bool was_told(const Moment& entry, Time by) const {
    const Interval interval{entry.time, by};
    if (!track_.allows(entry.value)) {
      return has(within(track_.rejections, interval), entry.value);
    }
    return has(during(track_.seen, interval), entry.value) ||
           has(within(track_.reports, interval), entry.value);
  }

  /// Whether the program, a wipe or a rejected entry may have made a write due in `interval`.
  [[nodiscard]] bool write_was_due(Interval interval) const {
    const auto still_due = [&](Time cause) {
      return deadlines_.written(cause) >= interval.from;
    };
    const auto wipe = std::ranges::upper_bound(record_.wipes, interval.to);
    const auto latest_is_due = [&](const Timeline& causes) {
      return !during(causes, interval).empty() && still_due(at(causes, interval.to).time);
    };
    return latest_is_due(track_.sets) || latest_is_due(track_.rejections) ||
           (wipe != record_.wipes.begin() && still_due(*std::prev(wipe)));
  }

  /// Whether another tag, which was not blank at `time`, was left alone from when the host last saw
  /// this one until the end of `stood`. It tells a zero from a wipe.
  [[nodiscard]] bool has_witness(Interval stood, Time time) const {
    const auto in_table = [](const Track& track) {
      return track.tag.area == Area::numeral || track.tag.area == Area::string;
    };
    Time last_seen{};
    for (const Sighting& each : track_.sightings) {
      if (each.made < stood.from && undisturbed(record_, {each.made, each.heard})) {
        last_seen = each.made;
      }
    }
    return std::ranges::any_of(record_.tracks, [&](const Track& other) {
      // A string may hold its initial text, and so shows nothing.
      if (&other == &track_ || other.kind != Track::Kind::tag || other.tag.area == Area::string ||
          (other.tag.role != TagRole::display && other.tag.type == TagType::bit) ||
          (in_table(track_) && !in_table(other))) {
        return false;
      }
      const Moment& held = at(other.terminal, time);
      const Moment& known = at(other.seen, stood.to);
      const Time since = std::max({held.time, known.time, at(other.sets, stood.to).time});
      const auto later = within(other.terminal, {held.time + Duration{1}, stood.to});
      const bool entered = std::ranges::count(later, Author::person, &Moment::author) > 0;
      return !entered && held.value != other.blank() && held.value == known.value &&
             deadlines_.written(since) < last_seen;
    });
  }

  void check_found(const Moment& entry) {
    const std::optional<Time> announced = announcement_of(entry);
    const Time due = announced.value_or(deadlines_.found(entry.time));
    if (was_told(entry, due)) {
      tally_.add(Row::found_entries, std::ranges::none_of(sightings_of(entry),
                                                          [&](const Sighting& each) {
                                                            return each.made == entry.time;
                                                          }) &&
                                             at(track_.seen, entry.time).value != entry.value
                                         ? 1
                                         : 0);
      return;
    }
    const Time gone = end_of(track_.terminal, entry);
    // A value that was there already, and that the program was not to have, leaves no trace.
    const bool traceless =
        !announced && std::prev(&entry)->value == entry.value &&
        (!track_.allows(entry.value) || !at(track_.seen, entry.time).value.known());
    if (traceless || std::min(gone, due) == Time::max()) {
      return;
    }
    const Interval stood{entry.time, std::min(gone, due)};
    const std::optional<Row> limit =
        announced ? echo_limit(entry, due) : limit_for(entry, stood, gone <= due);
    if (limit) {
      tally_.add(*limit);
    } else if (track_.forged({entry.time, stood.to + healing_time})) {
      tally_.add(Row::forgery);
    } else {
      tally_.broken(Row::lost_entry, about(track_, entry.time, text_of(entry.value)));
    }
  }

  /// A terminal may announce the screens that it is told to show. So a screen that the host has
  /// just asked for cannot displace the program's next one.
  [[nodiscard]] std::optional<Row> echo_limit(const Moment& entry, Time heard) const {
    const std::span<const Moment> sets =
        during(track_.sets, {heard - std::chrono::seconds{1}, heard});
    const bool echo = track_.kind == Track::Kind::screen && sets.size() > 1 &&
                      has(during(track_.seen, {sets[1].time - Duration{1}, heard}), entry.value);
    return echo ? std::optional{Row::echoed_screen} : std::nullopt;
  }

  /// Why no host could have found an entry that was not announced, if there is a reason.
  [[nodiscard]] std::optional<Row> limit_for(const Moment& entry, Interval stood, bool gone) const {
    const bool blank = entry.value == track_.blank();
    const Author ended_by = gone ? std::next(&entry)->author : Author::nobody;
    const bool overruled = ended_by == Author::host || !at(track_.seen, stood.to).value.known();
    if (blank && overruled && !has_witness(stood, stood.to)) {
      return Row::ambiguous_zero;
    }
    // A zero or a screen may be a restart's, so one that was read may still go unconfirmed.
    const bool was_read =
        !blank && track_.kind == Track::Kind::tag &&
        std::ranges::any_of(sightings_of(entry), [&](const Sighting& read) {
          return read.kind == Sighting::Kind::reply && read.made > entry.time &&
                 read.heard < stood.to &&
                 undisturbed(record_, {read.made, read.heard + std::chrono::seconds{1}}) &&
                 !write_was_due({entry.time, read.heard}) && !is_for_another(read);
        });
    if (!gone || was_read) {
      return std::nullopt;
    }
    if (ended_by == Author::person) {
      return Row::replaced_entry;
    }
    if (ended_by == Author::wipe || write_was_due({stood.to, stood.to}) ||
        replaced_unaccepted_zero(entry)) {
      return Row::destroyed_entry;
    }
    return std::nullopt;
  }

  /// A zero that the host has just taken for a wipe's makes a write due, like a wipe.
  [[nodiscard]] bool replaced_unaccepted_zero(const Moment& entry) const {
    const Moment& before = *std::prev(&entry);
    const bool just_read = std::ranges::any_of(sightings_of(before), [&](const Sighting& read) {
      return read.kind == Sighting::Kind::reply && deadlines_.written(read.heard) >= entry.time;
    });
    return before.value == track_.blank() && just_read && !was_told(before, entry.time) &&
           !has_witness({before.time, entry.time}, entry.time);
  }

  /// Fences read a word at any address, and a held button's proofs the word that it shares.
  [[nodiscard]] bool is_for_another(const Sighting& read) const {
    const auto next = std::ranges::lower_bound(record_.frames, read.made, {}, &HostFrame::time);
    if (track_.tag.area != Area::word || next - record_.frames.begin() < 2) {
      return false;
    }
    const auto is_proven = [&](const Track& other) {
      return other.tag.role == TagRole::button && other.tag.address == track_.tag.address &&
             has(during(other.seen, {std::prev(next)->time, read.made}), true);
    };
    return std::prev(next)->time == std::prev(next, 2)->time ||
           std::ranges::any_of(record_.tracks, is_proven);
  }

  /// Once an entry has been dealt with, the terminal shows what the program has.
  void check_agreement(const Moment& entry) {
    const Time found = deadlines_.found(entry.time);
    const Time due = found == Time::max() ? found : deadlines_.written(found);
    if (due == Time::max()) {
      return;
    }
    const Moment& held = at(track_.terminal, due);
    const std::span<const Moment> known = during(track_.seen, {found, due});
    const bool is_newer = held.author == Author::person && &held != &entry;
    if (!is_newer && !has(known, held.value) && !has(known, TagValue{})) {
      blame(track_, {entry.time, due}, Row::not_put_back, "shows " + text_of(held.value), tally_);
    }
  }

  const Record& record_;
  const Deadlines& deadlines_;
  const Track& track_;
  Tally& tally_;
};

}  // namespace

void judge_entries(const Record& record, const Deadlines& deadlines, Tally& tally) {
  for (const Track& track : record.tracks) {
    if (track.tag.role == TagRole::input) {
      EntryModel{record, deadlines, track, tally}.judge();
    }
  }
}

}  // namespace ptlink::test::promises
