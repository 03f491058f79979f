#include "link/sim/byte_queue.hpp"

#include <algorithm>
#include <utility>

#include "base/ascii.hpp"

namespace ptlink::sim {
namespace {

// A long frame arrives in slices of this length, each when its last byte would. That is as exact at
// the frame's end as a wake-up for every byte, and far cheaper.
constexpr std::chrono::milliseconds slice_time{50};

std::size_t slice_size_for(const SerialSettings& serial, bool paced) {
  check(serial);
  return paced ? static_cast<std::size_t>(slice_time / wire_time(serial, 1)) : std::string::npos;
}

}  // namespace

ByteQueue::ByteQueue(const SerialSettings& serial, bool paced)
    : serial_{serial}, paced_{paced}, slice_size_{slice_size_for(serial, paced)} {}

void ByteQueue::carry(std::string_view bytes, Time now) {
  // Times count from when the line fell free, not from when somebody looked, so they never drift.
  const Time start = std::max(now, free_from_);
  for (std::size_t done = 0; done < bytes.size();) {
    std::string slice{bytes.substr(done, slice_size_)};
    if (serial_.data_bits < SerialSettings::default_data_bits) {
      for (char& byte : slice) {
        byte = static_cast<char>(byte & ascii::max_7_bit);
      }
    }
    done += slice.size();
    free_from_ = paced_ ? start + wire_time(serial_, done) : start;
    arrivals_.push_back({.time = free_from_, .bytes = std::move(slice)});
  }
  size_ += bytes.size();
}

void ByteQueue::pause(std::chrono::nanoseconds length, Time now) {
  free_from_ = std::max(now, free_from_) + length;
}

void ByteQueue::mark(Fault fault, Time now) {
  free_from_ = std::max(now, free_from_);
  arrivals_.push_back({.time = free_from_, .fault = fault});
}

std::optional<Time> ByteQueue::next_time() const {
  return arrivals_.empty() ? std::nullopt : std::optional{arrivals_.front().time};
}

ByteQueue::Arrival ByteQueue::take_next() {
  Arrival next = std::move(arrivals_.front());
  arrivals_.pop_front();
  size_ -= next.bytes.size();
  return next;
}

void ByteQueue::cut(Time now) {
  while (!arrivals_.empty() && arrivals_.back().time >= now) {
    size_ -= arrivals_.back().bytes.size();
    arrivals_.pop_back();
  }
  free_from_ = now;
}

}  // namespace ptlink::sim
