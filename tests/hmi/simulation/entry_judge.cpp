#include <algorithm>
#include <ranges>

#include "hmi/simulation/judges.hpp"

namespace ptlink::test::promises {
namespace {

/// Judges the entries of one input.
class EntryJudge {
 public:
  EntryJudge(const Record& record, const Deadlines& deadlines, const Track& track, Tally& tally)
      : record_{record},
        deadlines_{deadlines},
        track_{track},
        tally_{tally},
        news_{news_of(track)},
        reported_(news_.size()) {}

  void judge() {
    for (const Moment& report : track_.reports) {
      check_origin(report, true);
    }
    for (const Moment& report : track_.rejections) {
      check_origin(report, false);
    }
    for (const Moment& seen : track_.seen) {
      check_seen(seen);
    }
    for (const Moment& entry : track_.terminal) {
      if (entry.author == Author::person && entry.time > record_.first_contact) {
        tally_.add(Row::entries);
        check_fate(entry);
        check_agreement(entry);
      }
    }
  }

 private:
  [[nodiscard]] std::size_t index_of(const Moment& state) const {
    return static_cast<std::size_t>(&state - track_.terminal.data());
  }

  // What the program was told.

  /// Until the program has a value, whatever the terminal holds may be the one from the start.
  [[nodiscard]] bool is_first_reading(const Moment& told) const {
    return !at(track_.seen, told.time - instant).value.known() &&
           has(during(track_.terminal, {Time{}, told.time}), told.value);
  }

  /// The latest value like the report's, by `author`, that the host can have learnt of.
  [[nodiscard]] const Moment* source_of(const Moment& report, Author author) const {
    for (const Moment& state :
         within(track_.terminal, {Time{}, report.time}) | std::views::reverse) {
      const std::size_t index = index_of(state);
      if (state.author == author && state.value == report.value && !reported_[index] &&
          news_[index].mentioned <= report.time + std::chrono::milliseconds{1}) {
        return &state;
      }
    }
    return nullptr;
  }

  /// Each report has an entry of its own.
  void check_origin(const Moment& report, bool fitting) {
    const Moment* const entry = source_of(report, Author::person);
    const Moment* const loss = source_of(report, Author::loss);
    const bool stood =
        loss != nullptr && end_of(track_.terminal, *loss) > report.time - healing_time;
    const bool entered =
        entry != nullptr && !(stood && end_of(track_.terminal, *entry) < loss->time - healing_time);
    if (track_.allows(report.value) != fitting) {
      tally_.broken(Row::phantom_entry, about(track_, report.time, "misjudged the limits"));
    } else if (entered) {
      reported_[index_of(*entry)] = true;
    } else if (is_first_reading(report) || (!fitting && report.value == track_.terminal[0].value)) {
      return;
    } else if (stood) {
      reported_[index_of(*loss)] = true;
      check_mistaken_loss(*loss, report.time);
    } else {
      blame(track_, {at(track_.terminal, report.time - healing_time).time, report.time},
            Row::phantom_entry, "reported " + text_of(report.value), tally_);
    }
  }

  /// What a loss left may pass for an entry only if nothing showed the loss, and a blank only with
  /// a warning.
  void check_mistaken_loss(const Moment& loss, Time reported) {
    const Warning* const warning = record_.warning_of("marker");
    const std::string what = "took the loss of " + text_of(loss.time) + " for an entry";
    if (deadlines_.evident(loss.time, reported) || marker_vouches(record_, track_, loss.time)) {
      blame(track_, {loss.time, reported}, Row::missed_loss, what, tally_);
    } else if (loss.value == track_.blank() &&
               (warning == nullptr || warning->time > reported + healing_time)) {
      tally_.broken(Row::missed_loss, about(track_, reported, what + ", with no warning"));
    } else {
      tally_.add(Row::loss_taken_for_entry);
    }
  }

  /// `get` changes only by `set`, with a report, or with the first reading.
  void check_seen(const Moment& seen) {
    // A report that is taken late has the time of the reading, which came before its check.
    const Interval recent{seen.time - 4 * healing_time, seen.time};
    if (has(within(track_.sets, {seen.time, seen.time}), seen.value) ||
        has(within(track_.reports, recent), seen.value) || record_.overflowed(recent) ||
        (&seen == track_.seen.data() && !seen.value.known())) {
      return;
    }
    if (!track_.allows(seen.value) || !is_first_reading(seen)) {
      blame(track_, {Time{}, seen.time}, Row::phantom_entry, "get gave " + text_of(seen.value),
            tally_);
    }
  }

  // What the operator did.

  [[nodiscard]] bool was_told(const Moment& entry, Time by) const {
    const Interval interval{entry.time, by};
    if (track_.allows(entry.value)) {
      return has(during(track_.seen, interval), entry.value) ||
             has(within(track_.reports, interval), entry.value);
    }
    // The same unfit value again leaves no trace but its notification.
    const bool is_old =
        std::prev(&entry)->value == entry.value && news_[index_of(entry)].notified == never;
    return is_old || has(within(track_.rejections, interval), entry.value) ||
           record_.overflowed(interval);
  }

  /// Whether the program, a rejection or a restore may have made a write due at `time`.
  [[nodiscard]] bool write_was_due(Time time) const {
    const auto is_due = [&](Time cause) {
      return deadlines_.written(cause) >= time;
    };
    const auto latest_is_due = [&](const Timeline& causes) {
      return !during(causes, {time, time}).empty() && is_due(at(causes, time).time);
    };
    const std::span<const Time> restores = within(record_.restores, {Time{}, time + healing_time});
    return latest_is_due(track_.sets) || latest_is_due(track_.rejections) ||
           (!restores.empty() && is_due(restores.back()));
  }

  /// Whether a loss of the marker can have gone unnoticed until `time`.
  [[nodiscard]] bool follows_loss(Time time) const {
    const Track& marker = *record_.find(TagRole::marker);
    const auto newest_first = within(marker.terminal, {Time{}, time}) | std::views::reverse;
    const auto loss = std::ranges::find(newest_first, Author::loss, &Moment::author);
    return loss != newest_first.end() && deadlines_.eventually(loss->time) >= time;
  }

  /// Whether its notification, which took `way`, can only mean this entry. If not, it has to be
  /// found like one that had none.
  [[nodiscard]] bool is_plain(const Moment& entry, Interval way) const {
    if (record_.may_be_repeat(way.to) || undoes_preset(entry)) {
      return false;
    }
    if (!track_.tag.bit) {
      return true;
    }
    // The whole word is sent, and does not say whether a person or a restart changed this bit.
    const std::span<const Time> losses = within(record_.losses, {Time{}, way.to});
    const bool follows_a_loss =
        !losses.empty() &&
        (losses.back() > way.from - 2 * healing_time ||
         (within(record_.restores, {losses.back(), way.to}).empty() &&
          !within(track_.restores, {way.to, way.to + 3 * healing_time}).empty()));
    return (!track_.polled || entry.value.on()) && undisturbed(record_, way) && !follows_a_loss;
  }

  /// An entry is told, unless it is gone before the host can have found it.
  void check_fate(const Moment& entry) {
    const News& news = news_[index_of(entry)];
    const Time gone = end_of(track_.terminal, entry);
    const Interval way{entry.time, news.notified};
    const bool announced = way.to != never && stays_on(record_.online, way) && is_plain(entry, way);
    tally_.add(Row::unnotified_entries, announced ? 0 : 1);
    const Duration delay = undisturbed(record_, way) ? record_.exchange() : healing_time;
    const Time checked = deadlines_.after_steady(news.read, healing_time);
    const Time due = announced ? way.to + delay : std::min(deadlines_.found(entry.time), checked);
    const Time last = gone == never
                          ? never
                          : std::max(gone, news.read == never ? gone : news.read) + healing_time;
    if (was_told(entry, std::min(due, last))) {
      tally_.add(Row::found_entries, news.notified == never && news.read != never ? 1 : 0);
      return;
    }
    const Author ended_by = gone == never ? Author::nobody : std::next(&entry)->author;
    if (ended_by == Author::host && !was_told(entry, last) && (gone <= due || news.read != never)) {
      check_overwritten(entry, gone, announced);
    } else if (due < gone || announced) {
      if (!track_.ails({entry.time, due})) {
        blame(track_, {entry.time, due}, Row::lost_entry, describe(entry), tally_);
      }
    } else if (gone != never) {
      tally_.add(ended_by == Author::person ? Row::replaced_entry : Row::destroyed_entry);
    }
  }

  /// Whether a reading of it shows nothing new: it is the first, or like the last that the host
  /// knew.
  [[nodiscard]] bool leaves_no_trace(const Moment& entry) const {
    std::size_t index = index_of(entry);
    if (news_[index].notified != never && !track_.tag.bit) {
      return false;
    }
    while (index-- > 0) {
      if (track_.terminal[index].author == Author::host || news_[index].read != never) {
        return track_.terminal[index].value == entry.value;
      }
    }
    return true;
  }

  /// Whether it brought back what the host had just written over, as if that write had been lost.
  [[nodiscard]] bool undoes_preset(const Moment& entry) const {
    // A notification of words does not say which of them was entered.
    const bool is_word = track_.kind == Track::Kind::tag && track_.tag.area == Area::word;
    if (news_[index_of(entry)].notified != never && !is_word) {
      return false;
    }
    for (std::size_t index = index_of(entry); index-- > 0 && news_[index].read == never;) {
      const Moment& preset = track_.terminal[index];
      if (preset.author == Author::host) {
        const bool is_first_reading = std::ranges::all_of(
            std::span{news_}.first(index), [](const News& news) { return news.read == never; });
        return is_first_reading ||
               has(during(track_.terminal, {preset.time - healing_time, preset.time}), entry.value);
      }
    }
    return false;
  }

  [[nodiscard]] bool was_warned_in(Interval interval) const {
    const std::string name =
        track_.kind == Track::Kind::screen ? "the screen" : "'" + track_.tag.name + "'";
    return std::ranges::any_of(record_.warnings, [&](const Warning& warning) {
      return warning.time >= interval.from - std::chrono::milliseconds{1} &&
             warning.time <= interval.to &&
             warning.cause.find(name + " is written over") != std::string::npos;
    });
  }

  void check_overwritten(const Moment& entry, Time gone, bool announced) {
    const Interval stood{entry.time, gone};
    if (news_[index_of(entry)].read == never || leaves_no_trace(entry)) {
      if (write_was_due(gone) || track_.ails(stood)) {
        return tally_.add(Row::destroyed_entry);
      }
      return blame(track_, stood, Row::undone_entry, describe(entry), tally_);
    }
    const Interval told{entry.time, gone + healing_time};
    if (was_warned_in(told)) {
      return tally_.add(Row::covered_entry);
    }
    if (within(track_.restores, told).empty() && !record_.overflowed(told)) {
      return blame(track_, stood, Row::silent_overwrite, describe(entry), tally_);
    }
    // Whether there was cause for that restore is judged with the memory.
    if (announced || (marker_vouches(record_, track_, entry.time) && !follows_loss(gone))) {
      blame(track_, stood, Row::undone_entry, describe(entry), tally_);
    }
  }

  static std::string describe(const Moment& entry) {
    return text_of(entry.value) + " was entered at " + text_of(entry.time);
  }

  /// Once an entry has been dealt with, the terminal shows what the program has. An unfit one is
  /// gone, if the host ever knew of another value.
  void check_agreement(const Moment& entry) {
    const Time found = deadlines_.found(entry.time);
    const Time due = deadlines_.written(found);
    if (due == never || track_.ails({entry.time, due})) {
      return;
    }
    const Moment& held = at(track_.terminal, due);
    const std::span<const Moment> known = during(track_.seen, {found, due});
    const bool is_newer = held.time > entry.time && held.author != Author::host;
    const bool has_nothing_else =
        has(known, TagValue{}) && (&held != &entry || !knew_other_than(entry));
    if (!is_newer && !has(known, held.value) && !has_nothing_else) {
      blame(track_, {entry.time, due}, Row::disagreement, "shows " + text_of(held.value), tally_);
    }
  }

  [[nodiscard]] bool knew_other_than(const Moment& entry) const {
    const Moment& before = *std::prev(&entry);
    return before.author == Author::nobody && before.value != entry.value && before.value.known() &&
           news_[index_of(before)].read != never;
  }

  const Record& record_;
  const Deadlines& deadlines_;
  const Track& track_;
  Tally& tally_;
  std::vector<News> news_;
  std::vector<bool> reported_;  // Like `news_`, for each of the terminal's moments.
};

}  // namespace

void judge_entries(const Record& record, const Deadlines& deadlines, Tally& tally) {
  for (const Track& track : record.tracks) {
    if (track.is(TagRole::input)) {
      EntryJudge{record, deadlines, track, tally}.judge();
    }
  }
}

}  // namespace ptlink::test::promises
