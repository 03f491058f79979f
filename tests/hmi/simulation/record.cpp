#include "hmi/simulation/record.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace ptlink::test::promises {
namespace {

Timeline::const_iterator first_after(const Timeline& timeline, Time time) {
  return std::ranges::upper_bound(timeline, time, {}, &Moment::time);
}

}  // namespace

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

Time end_of(const Timeline& timeline, const Moment& moment) {
  return &moment == &timeline.back() ? Time::max() : std::next(&moment)->time;
}

bool any_within(const std::vector<Time>& times, Interval interval) {
  const auto first = std::ranges::lower_bound(times, interval.from);
  return first != times.end() && *first <= interval.to;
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
  return any_within(forgeries, interval);
}

void Record::add_trouble(Interval trouble) {
  if (!troubles.empty() && trouble.from <= troubles.back().to) {
    troubles.back().to = std::max(troubles.back().to, trouble.to);
  } else {
    troubles.push_back(trouble);
  }
}

bool Record::calm(Interval interval) const {
  const auto first = std::ranges::lower_bound(troubles, interval.from, {}, &Interval::to);
  return first == troubles.end() || first->from > interval.to;
}

std::span<const Traffic> Record::traffic_in(Interval interval) const {
  return {std::ranges::lower_bound(traffic, interval.from, {}, &Traffic::time),
          std::ranges::lower_bound(traffic, interval.to, {}, &Traffic::time)};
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
