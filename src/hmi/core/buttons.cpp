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
  const bool is_unchanged = state.down == down;
  const bool was_just_read = just_read_.erase(button) > 0;
  const bool is_known =
      is_unchanged && (was_just_read || (may_be_repeat && repeatable_.contains(button)));
  state.notified_at = now;
  if (!down) {
    const bool is_first_of_stop = !state.down && wiring_.tag(button).role == TagRole::stop;
    if ((is_unchanged && !is_known) || is_first_of_stop) {
      unreported_.insert(button);
    }
    find_up(button, Origin::notified, now);
    return;
  }
  state.down = true;
  if (unreported_.erase(button) > 0 || !is_known) {
    release(button, Origin::notified);
    press(button, Origin::notified, link_.lateness_since(now), now);
  }
}

void Buttons::seen(std::size_t button, bool down, Origin origin, TimePoint asked, TimePoint now) {
  Switch& state = switches_[button];
  if (state.down == down) {
    state.up_at = down ? state.up_at : std::max(state.up_at, asked);
    if (held(button) && origin == Origin::read) {
      holds_[button].on = std::max(holds_[button].on, asked);
    }
    return;
  }
  if (origin == Origin::notified) {
    state.notified_at = now;
  } else if (state.notified_at > asked) {
    return;  // The reading may be the older of the two.
  }
  // One that is down from the start may yet be notified, and then counts.
  if (state.down || (down && wiring_.tag(button).role == TagRole::stop)) {
    just_read_.insert(button);
    repeatable_.insert(button);
  } else if (!down) {
    repeatable_.insert(button);
  }
  if (down) {
    // Behind a stall, the reading is much younger than its request.
    find_down(button, origin, std::max(asked, now - 2 * timing_.proof_time()));
  } else {
    find_up(button, origin, asked);
  }
}

void Buttons::answered(TimePoint now) {
  just_read_.clear();
  for (const std::size_t button : std::exchange(unreported_, {})) {
    press(button, Origin::read, not_notified, now);
  }
}

void Buttons::released_at_some_time(std::size_t button, TimePoint now) {
  notified(button, false, true, now);
  repeatable_ = {button};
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
void Buttons::find_down(std::size_t button, Origin origin, TimePoint time) {
  Switch& state = switches_[button];
  const bool was_up = std::exchange(state.down, true).has_value();
  if (wiring_.tag(button).role == TagRole::stop || (was_up && wiring_.is_polled(button))) {
    press(button, origin, link_.lateness_since(state.up_at), time);
  } else if (was_up) {
    unreported_.insert(button);
  }
}

void Buttons::find_up(std::size_t button, Origin origin, TimePoint time) {
  if (unreported_.erase(button) > 0) {
    press(button, origin, not_notified, time);
  }
  switches_[button].down = false;
  switches_[button].up_at = time;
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
