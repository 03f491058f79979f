#include "hmi/simulation/record.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace ptlink::test::promises {
namespace {

Timeline::const_iterator first_after(const Timeline& timeline, Time time) {
  return std::ranges::upper_bound(timeline, time, {}, &Moment::time);
}

}  // namespace

std::span<const Interval> overlapping(const std::vector<Interval>& intervals, Interval interval) {
  const auto first = std::ranges::lower_bound(intervals, interval.from, {}, &Interval::to);
  const auto last = std::ranges::upper_bound(intervals, interval.to, {}, &Interval::from);
  return {first, std::max(first, last)};
}

std::span<const Time> within(const std::vector<Time>& times, Interval interval) {
  const auto first = std::ranges::lower_bound(times, interval.from);
  return {first, std::max(first, std::ranges::upper_bound(times, interval.to))};
}

const Moment& at(const Timeline& timeline, Time time) {
  static const Moment unknown;
  const auto next = first_after(timeline, time);
  return next == timeline.begin() ? unknown : *std::prev(next);
}

std::span<const Moment> during(const Timeline& timeline, Interval interval) {
  const auto next = first_after(timeline, interval.from);
  const auto first = next == timeline.begin() ? next : std::prev(next);
  return {first, std::max(first, first_after(timeline, interval.to))};
}

std::span<const Moment> within(const Timeline& timeline, Interval interval) {
  const auto first = std::ranges::lower_bound(timeline, interval.from, {}, &Moment::time);
  return {first, std::max(first, first_after(timeline, interval.to))};
}

bool update(Timeline& timeline, const TagValue& value, Time now) {
  const bool differs = timeline.empty() || timeline.back().value != value;
  if (differs) {
    timeline.push_back({now, value});
  }
  return differs;
}

bool has(std::span<const Moment> moments, const TagValue& value) {
  return std::ranges::find(moments, value, &Moment::value) != moments.end();
}

bool stays_on(const Timeline& timeline, Interval interval) {
  return at(timeline, interval.from).value.on() && !has(during(timeline, interval), false);
}

Time end_of(const Timeline& timeline, const Moment& moment) {
  return &moment == &timeline.back() ? never : std::next(&moment)->time;
}

TagValue Track::blank() const {
  if (tag.type == TagType::bit) {
    return false;
  }
  if (tag.type == TagType::text) {
    return "";
  }
  return kind == Kind::screen ? 1 : 0;
}

bool Track::allows(const TagValue& value) const {
  const std::optional<double> number = value.number();
  if (!number) {
    return value.known();
  }
  return *number >= tag.min.value_or(*number) && *number <= tag.max.value_or(*number);
}

std::span<const Sighting> Track::heard_in(Interval interval) const {
  return {std::ranges::lower_bound(sightings, interval.from, {}, &Sighting::heard),
          std::ranges::upper_bound(sightings, interval.to, {}, &Sighting::heard)};
}

bool Track::forged(Interval interval) const {
  return !within(forgeries, interval).empty();
}

bool Track::ails(Interval interval) const {
  return ailment && ailment->lasts.from <= interval.to &&
         (ailment->lasts.to >= interval.from || has(during(faulty, interval), true));
}

std::vector<News> news_of(const Track& track) {
  std::vector<News> all(track.terminal.size());
  for (const Sighting& sighting : track.sightings) {
    News& news = all.at(sighting.state);
    news.mentioned = std::min(news.mentioned, sighting.heard);
    if (!sighting.by_chance()) {
      news.read = std::min(news.read, sighting.heard);
    }
    if (sighting.kind == Sighting::Kind::notification) {
      news.notified = std::min(news.notified, sighting.heard);
    }
  }
  return all;
}

void Record::sort_troubles() {
  std::ranges::sort(troubles, {}, &Interval::from);
  for (const Interval& trouble : std::exchange(troubles, {})) {
    if (!troubles.empty() && trouble.from <= troubles.back().to) {
      troubles.back().to = std::max(troubles.back().to, trouble.to);
    } else {
      troubles.push_back(trouble);
    }
  }
}

bool Record::calm(Interval interval) const {
  return overlapping(troubles, interval).empty();
}

bool Record::overflowed(Interval interval) const {
  return !overlapping(overflows, interval).empty();
}

std::span<const Traffic> Record::traffic_in(Interval interval) const {
  return {std::ranges::lower_bound(traffic, interval.from, {}, &Traffic::time),
          std::ranges::lower_bound(traffic, interval.to, {}, &Traffic::time)};
}

bool Record::may_be_repeat(Time heard) const {
  constexpr std::chrono::seconds latest_repeat{3};
  const auto from = std::ranges::lower_bound(frames, heard - latest_repeat, {}, &HostFrame::time);
  const auto to = std::ranges::upper_bound(frames, heard, {}, &HostFrame::time);
  return std::any_of(from, to, [](const HostFrame& frame) {
    return frame.request == wire::Request{wire::Control::repeat};
  });
}

const Track* Record::find(TagRole role) const {
  const auto found = std::ranges::find(tracks, role, [](const Track& one) { return one.tag.role; });
  return found == tracks.end() ? nullptr : &*found;
}

const Warning* Record::warning_of(std::string_view words) const {
  const auto found = std::ranges::find_if(warnings, [words](const Warning& warning) {
    return warning.cause.find(words) != std::string::npos;
  });
  return found == warnings.end() ? nullptr : &*found;
}

Duration Record::on_wire(std::size_t bytes) const {
  return wire_time(options.client.serial, bytes);
}

Duration Record::longest_answer() const {
  return terminal.answer_time + terminal.jitter + terminal.quirks.write_time;
}

Duration Record::exchange() const {
  return on_wire(30) + longest_answer();
}

Duration Record::scaled(Duration length) const {
  return length * 9600 / std::min(options.client.serial.baud, 9600);
}

std::string text_of(Time time) {
  return fmt::format("{:.3f}", std::chrono::duration<double>{time.time_since_epoch()}.count());
}

std::string text_of(const TagValue& value) {
  if (const std::optional<double> number = value.number()) {
    return fmt::format("{}", *number);
  }
  if (const std::optional<std::string> text = value.text()) {
    return fmt::format("\"{}\"", *text);
  }
  return value.known() ? fmt::format("{}", value.on()) : "unknown";
}

std::string about(const Track& track, Time time, std::string_view what) {
  return fmt::format("{} at {}: {}", track.tag.name, text_of(time), what);
}

}  // namespace ptlink::test::promises
