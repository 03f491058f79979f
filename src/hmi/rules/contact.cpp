// Whether the terminal is there and in RUN mode, and the buttons that depend on it.

#include <utility>

#include "hmi/rules/rules.hpp"

namespace ptlink::hmi {

void Rules::port_opened(TimePoint now) {
  has_port_ = true;
  ping_due_ = now;
}

void Rules::port_lost(const Error& cause, TimePoint now) {
  has_port_ = false;
  if (cause.code() == Errc::closed) {
    closed_ = true;
    online_ = false;  // The program knows, and needs no report.
  }
  lose_contact(cause, now);
}

void Rules::make_contact(TimePoint now) {
  contact_ = true;
  if (!was_in_step_) {
    first_sync_ = begin_sync();
  }
  // What has piled up must not delay what the program sets from now on.
  fresh_.clear();
  start_over(now);
  forget_levels();
  begin_check();
  begin_round(now);
  round_needs_ping_ = false;
}

void Rules::lose_contact(const Error& cause, TimePoint now) {
  // A refusal comes at once, and asking again at once would fill the line.
  constexpr std::chrono::milliseconds pause{250};
  contact_ = false;
  contact_lost_ = ++stamp_;
  ping_due_ = now + pause;
  // Other causes come and go during an outage, but waiting will not mend this one.
  const bool newly_wrong_model =
      cause.code() == Errc::wrong_model && link_error_ && link_error_->code() != cause.code();
  link_error_ = cause;
  release_expired(TimePoint::max());
  if (std::exchange(online_, false) != false || newly_wrong_model) {
    report({.kind = HmiChange::Kind::link, .value = false, .cause = cause.what()});
  }
}

void Rules::report_link_up() {
  if (contact_ && !online() && (was_in_step_ || in_step(*first_sync_))) {
    was_in_step_ = true;
    online_ = true;
    report({.kind = HmiChange::Kind::link, .value = true});
  }
}

// For a polled button, a press is a bit that is on, and was off when last seen.
void Rules::on_level(std::size_t button, bool on, TimePoint asked) {
  const bool was_off = slots_[button].shown.has_value();
  slots_[button].unproven_for = no_sync;
  slots_[button].shown = on ? std::nullopt : std::optional{Raw{}};
  if (!on) {
    release(button);
  } else if (was_off && wiring_.is_polled(button)) {
    press(button, asked);
  } else {
    buttons_.prove_on(button, asked);
  }
}

// A button that is found on after an outage may have been down for long. So a polled one cannot
// be pressed before it has been read, and a sync waits for that.
void Rules::forget_levels() {
  for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
    if (wiring_.role(slot) == TagRole::button) {
      slots_[slot].shown.reset();
      slots_[slot].unproven_for = wiring_.is_polled(slot) ? every_sync : no_sync;
    }
  }
}

// After a silence, nothing tells how long the press has been on its way.
void Rules::press(std::size_t button, TimePoint now) {
  release(button);
  if (contact_ && !stalled_) {
    buttons_.press(button, now);
    report({.name = wiring_.tag(button).name, .value = true});
  }
}

void Rules::release(std::size_t button) {
  if (buttons_.release(button)) {
    report({.name = wiring_.tag(button).name, .value = false});
  }
}

void Rules::release_expired(TimePoint now) {
  while (const std::optional<std::size_t> button = buttons_.expired(now)) {
    release(*button);
  }
}

}  // namespace ptlink::hmi
