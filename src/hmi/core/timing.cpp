#include "hmi/core/timing.hpp"

#include <algorithm>
#include <functional>
#include <vector>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

namespace ptlink::hmi {
namespace {

using std::chrono::milliseconds;

constexpr std::size_t answers_kept = 16;
constexpr int proofs_per_hold_time = 5;
constexpr int proof_bytes = 28;
constexpr int string_bytes = 60;
// A hold needs time for its two proofs, one other command, and the first proof again.
constexpr int requests_in_a_hold = 4;
// A lost frame costs the wait for it, a fence, perhaps `RR`, and the request once more.
constexpr int requests_after_a_loss = 4;

Duration chosen_hold_time(const HmiOptions& options) {
  constexpr milliseconds usual{500};
  constexpr milliseconds shortest{50};
  constexpr milliseconds longest = std::chrono::minutes{1};
  const int baud = std::min(options.client.serial.baud, SerialSettings::default_baud);
  const milliseconds time = options.hold_time.value_or(usual * SerialSettings::default_baud / baud);
  if (time < shortest || time > longest) {
    throw Error{Errc::invalid_argument,
                fmt::format("the hold time must be between {} ms and a minute, not {} ms",
                            shortest.count(), time.count())};
  }
  return time;
}

}  // namespace

Timing::Timing(const HmiOptions& options)
    : serial_{options.client.serial},
      least_hold_time_{chosen_hold_time(options)},
      follows_line_{options.auto_hold_time} {}

// The slowest quarter is left out, since a redraw says nothing of the next answer.
void Timing::note_answer(Duration time) {
  answers_.push_back(std::max(time, Duration::zero()));
  if (answers_.size() > answers_kept) {
    answers_.pop_front();
  }
  std::vector<Duration> slowest_first{answers_.begin(), answers_.end()};
  std::ranges::sort(slowest_first, std::greater{});
  answer_ = slowest_first[slowest_first.size() / 4];
}

std::optional<Duration> Timing::answer_time() const {
  return answers_.empty() ? std::nullopt : std::optional{answer_};
}

bool Timing::measured() const {
  return answers_.size() >= answers_kept / 2;
}

Duration Timing::wire(int bytes) const {
  return wire_time(serial_, static_cast<std::size_t>(bytes));
}

Duration Timing::write_time(int bytes) const {
  constexpr std::size_t first_writes = 2;
  const bool is_fenced = !acknowledged_ || fenced_writes_ > first_writes;
  return read_time(bytes) + (is_fenced ? proof_time() : Duration::zero());
}

int Timing::bytes_within(Duration time) const {
  return static_cast<int>((time - write_time(0)) / wire(1));
}

int Timing::frame_bytes() const {
  const Duration longest = least_hold_time_ * 2 / proofs_per_hold_time;
  return std::min(static_cast<int>(longest / wire(1)),
                  std::max(bytes_within(proof_life() - 2 * proof_time()), 2 * string_bytes));
}

Duration Timing::hold_time() const {
  constexpr Duration longest = std::chrono::seconds{2};
  if (!follows_line_) {
    return least_hold_time_;
  }
  const Duration needed = (requests_in_a_hold + requests_after_a_loss + 1) * proof_time();
  return std::max(least_hold_time_, std::min(needed, longest));
}

// The rest is for a press that was slow to arrive, and for the report of the release.
Duration Timing::proof_life() const {
  constexpr int parts = 12;
  return hold_time() - hold_time() / parts;
}

Duration Timing::proof_time() const {
  return read_time(proof_bytes);
}

Duration Timing::proof_interval() const {
  return least_hold_time_ / proofs_per_hold_time;
}

// One more command comes before it, so that the display keeps moving behind a slow terminal.
Duration Timing::spare_time() const {
  return std::clamp(proof_life() - (requests_in_a_hold + 1) * proof_time(), Duration::zero(),
                    requests_after_a_loss * proof_time());
}

// A write and its fence take two answers. The rest is for the computer's own delays.
Duration Timing::patience() const {
  constexpr milliseconds leeway{15};
  return 2 * answer_ + leeway;
}

// With a margin, since some answers are slower than the estimate.
bool Timing::too_slow_to_hold(std::size_t proofs) const {
  const auto requests = static_cast<int>(std::max<std::size_t>(proofs, 2)) + 1;
  const Duration needed = requests * proof_time() + write_time(string_bytes) + answer_ / 2;
  return measured() && needed > proof_life();
}

}  // namespace ptlink::hmi
