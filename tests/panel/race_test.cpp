// An application, an operator and a failing line all change the same words, in random order.

#include <algorithm>
#include <array>
#include <deque>
#include <optional>
#include <random>

#include <gtest/gtest.h>

#include <ptlink/panel.hpp>

#include "panel/frames.hpp"

namespace ptlink::test {
namespace {

class Race {
 public:
  static constexpr std::size_t size = 8;
  using Words = std::array<std::uint16_t, size>;

  explicit Race(unsigned seed) : random_{seed} {
    for (std::size_t word = 0; word < size; ++word) {
      mirror_.set_word(static_cast<int>(word), 0);
    }
  }

  void step() {
    const std::size_t word = random_() % size;
    const auto value = static_cast<std::uint16_t>(random_() % 3);
    switch (random_() % 8) {
      case 0:
        latest_.at(word) = value;
        mirror_.set_word(static_cast<int>(word), value);
        break;
      case 1:
        terminal_.at(word) = value;
        events_.push_back({.first = static_cast<int>(word), .values = {value}});
        break;
      case 2:
        observe_one();
        break;
      default:
        advance_flush(random_() % 6 == 0);
    }
  }

  void finish() {
    while (flush_ || !events_.empty() || mirror_.pending()) {
      advance_flush(false);
    }
  }

  [[nodiscard]] const Words& terminal() const { return terminal_; }
  /// What was last set or observed.
  [[nodiscard]] const Words& latest() const { return latest_; }

 private:
  void observe_one() {
    if (!events_.empty()) {
      latest_.at(static_cast<std::size_t>(events_.front().first)) = events_.front().values.front();
      mirror_.observe(events_.front());
      events_.pop_front();
    }
  }

  // Starts a flush, runs its next frame, or ends it. A frame that fails may have run.
  void advance_flush(bool fail) {
    if (!flush_) {
      observe_one();
      flush_ = mirror_.begin_flush();
      frames_run_ = 0;
      written_ = {};
      return;
    }
    const std::vector<AnyWrite>& writes = flush_->batch().writes;
    const bool finished = frames_run_ == writes.size();
    if (!finished && (!fail || random_() % 2 == 0)) {
      const int count = run(request_of(writes[frames_run_++]));
      written_.confirmed += fail ? 0 : count;
    }
    if (finished || fail) {
      mirror_.end_flush(*flush_, written_);
      flush_.reset();
    }
  }

  int run(const wire::Request& request) {
    if (const auto* fill = std::get_if<wire::Fill>(&request)) {
      const int count = fill->range.last - fill->range.first + 1;
      std::fill_n(terminal_.begin() + fill->range.first, count, fill->value);
      return count;
    }
    const auto& write = std::get<wire::Write>(request);
    auto word = static_cast<std::size_t>(write.first);
    for (const std::uint32_t value : write.values) {
      terminal_.at(word++) = static_cast<std::uint16_t>(value);
    }
    return static_cast<int>(write.values.size());
  }

  std::mt19937 random_;
  Mirror mirror_{SystemAreas{}};
  Words terminal_{};
  Words latest_{};
  std::deque<MemoryEvent> events_;
  std::optional<Mirror::Flush> flush_;
  std::size_t frames_run_ = 0;
  Written written_;
};

TEST(MirrorRace, TheTerminalEndsWithTheLatestValues) {
  for (unsigned seed = 0; seed < 500; ++seed) {
    Race race{seed};
    for (int step = 0; step < 80; ++step) {
      race.step();
    }
    race.finish();
    ASSERT_EQ(race.terminal(), race.latest()) << "seed " << seed;
  }
}

}  // namespace
}  // namespace ptlink::test
