#include "hmi/rules/buttons.hpp"

#include <algorithm>

namespace ptlink::hmi {
namespace {

// In tenths of the hold time. A frame takes up to a third of it, so even a late proof is in time.
// The last tenth is for a press that was slow to arrive, and for the report of the release.
constexpr int tenths = 10;
constexpr int due_after = 2;
constexpr int late_after = 4;
constexpr int expired_after = 9;

}  // namespace

bool Buttons::held(std::size_t button) const {
  return std::ranges::find(held_, button, &Held::button) != held_.end();
}

void Buttons::press(std::size_t button, TimePoint now) {
  held_.push_back({.button = button, .on = now, .running = now});
}

bool Buttons::release(std::size_t button) {
  return std::erase_if(held_, [button](const Held& held) { return held.button == button; }) > 0;
}

void Buttons::prove_on(std::size_t button, TimePoint asked) {
  if (const auto held = std::ranges::find(held_, button, &Held::button); held != held_.end()) {
    held->on = std::max(held->on, asked);
  }
}

void Buttons::prove_running(TimePoint asked) {
  for (Held& held : held_) {
    held.running = std::max(held.running, asked);
  }
}

void Buttons::note_turnaround(Duration time) {
  turnaround_ = std::max(std::min(time, hold_time_), turnaround_ * 3 / 4);
}

std::optional<Buttons::Proof> Buttons::oldest_proof() const {
  if (held_.empty()) {
    return std::nullopt;
  }
  const Held& held = weakest();
  // A write, its fence and two proofs may each take one turnaround.
  const Duration late = hold_time_ * late_after / tenths - 4 * turnaround_;
  return Proof{.button = held.on <= held.running ? std::optional{held.button} : std::nullopt,
               .asked = held.proven(),
               .due = held.proven() + hold_time_ * due_after / tenths,
               .late = held.proven() + late};
}

std::optional<TimePoint> Buttons::expiry() const {
  if (held_.empty()) {
    return std::nullopt;
  }
  return weakest().proven() + hold_time_ * expired_after / tenths;
}

std::optional<std::size_t> Buttons::expired(TimePoint now) const {
  if (held_.empty() || now < expiry()) {
    return std::nullopt;
  }
  return weakest().button;
}

const Buttons::Held& Buttons::weakest() const {
  return *std::ranges::min_element(held_, {}, &Held::proven);
}

}  // namespace ptlink::hmi
