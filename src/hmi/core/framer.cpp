#include "hmi/core/framer.hpp"

#include <algorithm>

#include <ptlink/protocol/messages.hpp>

#include "base/ascii.hpp"

namespace ptlink::hmi {
namespace {

constexpr int frame_overhead = 24;  // Of a request and its answer, without the values.
constexpr int widest_word = 5;      // With its comma.
constexpr int widest_numeral = 9;

// Reading past a gap costs less than a new frame up to about here.
int widest_gap(Area area) {
  constexpr int for_bits = 16;
  constexpr int for_others = 3;
  return area == Area::bit ? for_bits : for_others;
}

// Cells count at their widest unless they are one, and its value is known.
int bytes_of(Area area, int cells, const Raw* value) {
  if (area == Area::string) {
    return max_string_length;
  }
  if (area == Area::bit) {
    return cells;
  }
  if (cells == 1 && value != nullptr && value->text.empty()) {
    return static_cast<int>(ascii::hex_width(value->number)) + 1;
  }
  return cells * (area == Area::word ? widest_word : widest_numeral);
}

}  // namespace

Frame Framer::to_read(std::size_t start, const Filter& filter) const {
  Frame frame = alone(start, store_[start].expected());
  if (!takes_company(start)) {
    return frame;
  }
  for (std::size_t slot = start + 1; wiring_.is_tag(slot); ++slot) {
    const Span span = wiring_.span(slot);
    if (span.area != frame.span.area || span.first - frame.span.end() > widest_gap(span.area)) {
      break;
    }
    if (filter(slot) && !(takes_company(slot) && grow(frame, slot, store_[slot].expected()))) {
      break;
    }
  }
  return frame;
}

Frame Framer::to_write(std::size_t start, const Filter& filter) const {
  Frame frame = alone(start, &store_.value_to_write(start));
  if (!takes_company(start)) {
    return frame;
  }
  if (wiring_.tag(start).bit) {
    return like_bits(std::move(frame), filter);
  }
  const auto joins = [&](std::size_t slot) {
    if (!wiring_.is_tag(slot) || !filter(slot) || !takes_company(slot)) {
      return false;
    }
    const Span span = wiring_.span(slot);
    const bool adjacent = span.first == frame.span.end() || span.end() == frame.span.first;
    return span.area == frame.span.area && adjacent && !wiring_.tag(slot).bit &&
           grow(frame, slot, &store_.value_to_write(slot));
  };
  std::size_t last = start;
  while (joins(last + 1)) {
    ++last;
  }
  std::size_t first = start;
  while (first > 0 && joins(first - 1)) {
    --first;
  }
  std::ranges::sort(frame.slots);
  return frame;
}

WriteBatch Framer::write(const Frame& frame) const {
  WriteBatch batch = wiring_.write(frame.slots.front(), store_.value_to_write(frame.slots.front()));
  for (std::size_t index = 1; index < frame.slots.size(); ++index) {
    const std::size_t slot = frame.slots[index];
    join(batch.writes.front(),
         write_of(wiring_.tag(slot), store_.value_to_write(slot), wiring_.options()));
  }
  return batch;
}

int Framer::longest() const {
  int bytes = max_bytes_;
  for (std::size_t slot = 0; wiring_.is_tag(slot); ++slot) {
    bytes = std::max(bytes, alone(slot, nullptr).bytes);
  }
  return bytes;
}

Frame Framer::alone(std::size_t slot, const Raw* value) const {
  const Span span = wiring_.span(slot);
  return {.slots = {slot},
          .span = span,
          .bytes = frame_overhead + bytes_of(span.area, span.count, value)};
}

bool Framer::takes_company(std::size_t slot) const {
  return wiring_.is_tag(slot) && !store_.faults().is_isolated(slot);
}

// One AND or OR changes all the bits of a word that go the same way.
Frame Framer::like_bits(Frame frame, const Filter& filter) const {
  const std::size_t start = frame.slots.front();
  frame.slots.clear();
  for (const std::size_t slot : wiring_.tags()->within(frame.span)) {
    if (filter(slot) && takes_company(slot) &&
        store_.value_to_write(slot) == store_.value_to_write(start)) {
      frame.slots.push_back(slot);
    }
  }
  return frame;
}

bool Framer::grow(Frame& frame, std::size_t slot, const Raw* value) const {
  const Span span = wiring_.span(slot);
  const int first = std::min(frame.span.first, span.first);
  const int count = std::max(frame.span.end(), span.end()) - first;
  const int bytes = frame.bytes + bytes_of(span.area, count - frame.span.count, value);
  if (count > wire::max_frame_count(span.area) || bytes > max_bytes_) {
    return false;
  }
  frame.slots.push_back(slot);
  frame.span = {span.area, first, count};
  frame.bytes = bytes;
  return true;
}

}  // namespace ptlink::hmi
