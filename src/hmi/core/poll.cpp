#include "hmi/core/poll.hpp"

#include <algorithm>

namespace ptlink::hmi {

void Poll::hurry() {
  next_ = slots_.size();
  due_ = {};
}

std::optional<Frame> Poll::next(const Framer& framer, TimePoint now) {
  if (now < due()) {
    return std::nullopt;
  }
  const std::size_t place = place_from(between_rounds() ? 0 : slots_[next_]);
  if (place == slots_.size()) {
    next_ = place;
    due_ = now + pace_.shortest_round;
    return std::nullopt;
  }
  return framer.to_read(slots_[place], filter_);
}

// A frame that had to wait its turn for a moment does not put off the next.
void Poll::sent(const Frame& frame, TimePoint now) {
  const TimePoint turn = pace_.share > 0 && now - due_ <= pace_.shortest_round / 2 ? due_ : now;
  round_began_ = between_rounds() ? turn : round_began_;
  next_ = place_from(frame.slots.back() + 1);
  due_ = turn + pause_after(frame);
  if (between_rounds()) {
    due_ = std::max(due_, round_began_ + pace_.shortest_round);
  }
}

std::vector<Frame> Poll::round(const Framer& framer) const {
  std::vector<Frame> frames;
  for (std::size_t place = place_from(0); place < slots_.size();
       place = place_from(frames.back().slots.back() + 1)) {
    frames.push_back(framer.to_read(slots_[place], filter_));
  }
  return frames;
}

std::size_t Poll::place_from(std::size_t slot) const {
  const auto first = std::find_if(std::ranges::lower_bound(slots_, slot), slots_.end(), filter_);
  return static_cast<std::size_t>(first - slots_.begin());
}

Duration Poll::pause_after(const Frame& frame) const {
  constexpr int least_numerals = 6;  // What a frame costs by itself.
  int bytes = frame.bytes * pace_.share;
  if (pace_.bytes_per_numeral && frame.span.area == Area::numeral) {
    bytes = std::min(bytes, *pace_.bytes_per_numeral * std::max(frame.span.count, least_numerals));
  }
  return timing_.wire(bytes);
}

}  // namespace ptlink::hmi
