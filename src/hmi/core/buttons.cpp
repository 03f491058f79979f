#include "hmi/core/buttons.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace ptlink::hmi {
namespace {

constexpr const char* not_notified = "its notification was lost, so its time is not known";

}  // namespace

std::vector<Buttons::Proof> Buttons::proofs() const {
  std::vector<Proof> proofs;
  std::optional<TimePoint> running;
  for (const auto& [button, hold] : holds_) {
    if (proofs.empty() || proofs.back().asked != hold.on) {
      proofs.push_back({.button = button, .asked = hold.on});
    }
    running = session::earliest(running, hold.running);
  }
  if (running) {
    proofs.push_back({.asked = *running});
  }
  std::ranges::stable_sort(proofs, {}, &Proof::asked);
  return proofs;
}

std::optional<TimePoint> Buttons::expiry() const {
  std::optional<TimePoint> first;
  for (const auto& [button, hold] : holds_) {
    first = session::earliest(first, std::min(hold.on, hold.running) + timing_.proof_life());
  }
  return first;
}

void Buttons::notified(std::size_t button, bool down, bool may_be_repeat, TimePoint now) {
  Switch& state = switches_[button];
  state.notified_at = now;
  if (!down) {
    if (!std::exchange(state.owes_release, false) && state.level == Level::up) {
      state.owes_report = true;
    }
    find_up(button, Origin::notified, now);
    return;
  }
  const bool was_read =
      state.level == Level::just_found || (may_be_repeat && state.level == Level::found);
  const bool is_reported = !std::exchange(state.owes_report, false) && was_read;
  state.level = Level::down;
  state.owes_release = true;
  if (!is_reported) {
    release(button, Origin::notified);
    press(button, Origin::notified, link_.lateness_since(now), now);
  }
}

bool Buttons::seen(std::size_t button, bool down, Origin origin, TimePoint asked, TimePoint now) {
  Switch& state = switches_[button];
  const bool was_down = state.level > Level::up;
  if (state.notified_at > asked && down != was_down) {
    return true;  // The reading may be the older of the two.
  }
  if (!down) {
    find_up(button, origin, asked);
  } else if (!was_down) {
    find_down(button, origin, now);
  } else if (origin == Origin::read) {
    state.level = state.level == Level::just_found ? Level::found : state.level;
    if (std::exchange(state.owes_report, false)) {
      press(button, origin, not_notified, now);
    }
    if (held(button)) {
      holds_[button].on = std::max(holds_[button].on, asked);
    }
  }
  return state.owes_report;
}

void Buttons::prove_running(TimePoint asked) {
  for (auto& [button, hold] : holds_) {
    hold.running = std::max(hold.running, asked);
  }
}

bool Buttons::expire(TimePoint now) {
  if (expiry().value_or(TimePoint::max()) > now) {
    return false;
  }
  const auto hold_time = std::chrono::round<std::chrono::milliseconds>(timing_.hold_time());
  const std::string reason =
      fmt::format("the terminal did not prove the press within {} ms", hold_time.count());
  for (const auto& [button, hold] : std::map{holds_}) {
    if (now >= std::min(hold.on, hold.running) + timing_.proof_life()) {
      release(button, Origin::none, reason, now);
    }
  }
  return true;
}

void Buttons::let_go_of_all(std::string_view reason) {
  while (!holds_.empty()) {
    release(holds_.begin()->first, Origin::none, reason);
  }
}

// A switch that is down from the start is no press, unless it is safe to act on at any time.
void Buttons::find_down(std::size_t button, Origin origin, TimePoint now) {
  Switch& state = switches_[button];
  const bool is_stop = wiring_.tag(button).role == TagRole::stop;
  const Level before = std::exchange(state.level, Level::just_found);
  state.owes_release = true;
  if (before == Level::unknown && !is_stop) {
    state.level = Level::down;
  } else if (is_stop || wiring_.is_polled(button)) {
    press(button, origin, link_.lateness_since(state.up_at), now);
  } else {
    state.owes_report = true;
  }
}

void Buttons::find_up(std::size_t button, Origin origin, TimePoint time) {
  Switch& state = switches_[button];
  if (std::exchange(state.owes_report, false)) {
    press(button, origin, not_notified, time);
  }
  state.level = Level::up;
  state.up_at = std::max(state.up_at, time);
  release(button, origin);
}

void Buttons::press(std::size_t button, Origin origin, std::optional<std::string> lateness,
                    TimePoint now) {
  const Tag& tag = wiring_.tag(button);
  if (lateness && tag.role != TagRole::stop) {
    changes_.push({.kind = ChangeKind::late, .name = tag.name, .cause = std::move(*lateness)});
    return;
  }
  holds_[button] = {.on = now, .running = now};
  changes_.push({.name = tag.name, .value = true, .origin = origin});
}

void Buttons::release(std::size_t button, Origin origin, std::string_view reason,
                      std::optional<TimePoint> time) {
  if (holds_.erase(button) > 0) {
    changes_.push({.name = wiring_.tag(button).name,
                   .value = false,
                   .origin = origin,
                   .reason = std::string{reason}},
                  time);
  }
}

}  // namespace ptlink::hmi
