#include "hmi/rules/sweep.hpp"

#include <algorithm>

namespace ptlink::hmi {
namespace {

// What a frame costs by itself, counted in numerals.
constexpr int least_numerals = 6;

std::size_t first_passing(std::size_t from, std::size_t end, const Framer::Filter& filter) {
  while (from < end && !filter(from)) {
    ++from;
  }
  return from;
}

}  // namespace

std::optional<Frame> Sweep::take(const Framer& framer, std::size_t tags,
                                 const Framer::Filter& filter, TimePoint now) {
  const TimePoint turn = now - due_ <= pace_.most_to_catch_up ? due_ : now;
  next_ = first_passing(next_, tags, filter);
  if (next_ == tags) {
    next_ = first_passing(0, tags, filter);
    round_began_ = turn;
  }
  if (next_ == tags) {
    due_ = now + pace_.shortest_round;
    return std::nullopt;
  }
  Frame frame = framer.to_read(next_, filter);
  next_ = first_passing(frame.slots.back() + 1, tags, filter);
  due_ = turn + pause_after(frame);
  if (next_ == tags) {
    due_ = std::max(due_, round_began_ + pace_.shortest_round);
  }
  return frame;
}

Duration Sweep::pause_after(const Frame& frame) const {
  int bytes = frame.bytes * pace_.share;
  if (pace_.bytes_per_numeral && frame.span.area == Area::numeral) {
    bytes = std::min(bytes, *pace_.bytes_per_numeral * std::max(frame.span.count, least_numerals));
  }
  return wire_time(serial_, static_cast<std::size_t>(bytes));
}

}  // namespace ptlink::hmi
