// Needs glibc, or a sanitizer, to measure the heap.

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <string>

#include <malloc.h>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "link/sim/dice.hpp"
#include "memory_link/session/memory_link_session.hpp"
#include "support/frames.hpp"

// A sanitizer has an allocator of its own, which glibc knows nothing of.
extern "C" [[gnu::weak]] std::size_t sanitizer_heap_size() __asm__(
    "__sanitizer_get_current_allocated_bytes");

namespace ptlink::test {
namespace {

using namespace std::chrono_literals;

std::size_t heap_size() {
  if (&sanitizer_heap_size != nullptr) {
    return sanitizer_heap_size();
  }
  const auto heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

class Memory : public testing::Test {
 protected:
  static constexpr std::size_t slack = 16'384;

  void SetUp() override {
    const std::size_t before = heap_size();
    const std::string probe(10 * slack, 'x');
    ASSERT_GE(heap_size(), before + probe.size()) << "the heap cannot be measured";
    session.opened(now);
  }

  /// Feeds `bytes` to the session `times` over, and returns how far the heap rose after the first.
  std::size_t growth_from(std::string_view bytes, int times) {
    std::size_t settled = 0;
    std::size_t peak = 0;
    for (int round = 0; round < times; ++round) {
      now += 300ms;
      session.received(bytes, now);
      session.line().output().clear();
      peak = std::max(peak, heap_size());
      settled = round == 0 ? peak : settled;
    }
    RecordProperty("growth", std::to_string(peak - settled));
    return peak - settled;
  }

  session::MemoryLinkSession session{{}, 0};
  session::TimePoint now{};
};

TEST_F(Memory, StaysFlatUnder100MegabytesOfNoise) {
  // Random bytes, then a frame that never ends.
  const std::string noise = sim::Dice{1}.bytes(60'000) + "\x1BRM" + std::string(39'997, '0');
  EXPECT_LT(growth_from(noise, 1000), slack);
  EXPECT_EQ(session.line().counters().bytes_received, 100'000'000U);
  EXPECT_EQ(session.take_event(), Event{EventsLost{}});
  EXPECT_EQ(session.take_event(), std::nullopt);
}

TEST_F(Memory, StaysFlatUnderAMillionUnreadNotifications) {
  std::string notifications;
  for (int value = 0; value < 2000; ++value) {
    notifications += summed(fmt::format("SN0001{:08X}", value));
  }
  EXPECT_LT(growth_from(notifications, 500), slack);
  EXPECT_EQ(session.line().counters().frames_received, 1'000'000U);

  for (std::uint32_t value = 0; value < LinkOptions::default_queue_limit; ++value) {
    ASSERT_EQ(session.take_event(), (Event{NumeralEvent{.entry = 1, .value = {value}}}));
  }
  EXPECT_EQ(session.take_event(), Event{EventsLost{}});
  EXPECT_EQ(session.take_event(), std::nullopt);
}

}  // namespace
}  // namespace ptlink::test
