#include "hmi/core/link_monitor.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace ptlink::hmi {

using Link = HmiStats::Link;

std::optional<std::string> LinkMonitor::lateness_since(TimePoint time) const {
  const bool late = state_ <= LinkState::behind || time < lapse_;
  return late ? std::optional{lapse_cause_} : std::nullopt;
}

bool LinkMonitor::advance(TimePoint now, WallTime wall) {
  const Duration gap = now - std::exchange(now_, now);
  const auto wall_gap = wall - std::exchange(wall_, wall);
  const bool was_paused = has_port() && (gap >= times::late || wall_gap >= times::late);
  slept_ += std::max<Duration>(wall_gap - gap, Duration::zero());
  if (was_paused) {
    fall_behind(fmt::format("this program did not run for {} s or more", times::late.count()));
  } else if (awaited_since_ && now + slept_ >= *awaited_since_ + times::late) {
    fall_behind(fmt::format("the terminal did not answer for {} s or more", times::late.count()));
  }
  return was_paused;
}

void LinkMonitor::port_opened() {
  if (state_ == LinkState::no_port) {
    state_ = LinkState::down;
    ping_due_ = now_;
  }
}

void LinkMonitor::fail(const Error& cause, LinkState state) {
  state_ = std::min(state_, state);
  lapse_ = now_;
  lapse_cause_ = "the link was down";
  ping_due_ = now_ + times::reconnect;

  // Other causes come and go during an outage, but waiting will not mend these.
  const bool is_lasting = cause.code() == Errc::wrong_model || state == LinkState::closed;
  const bool is_news =
      reported_ != Link::down || (is_lasting && error_ && error_->code() != cause.code());
  error_ = cause;
  // A program that has closed it knows, and needs no report.
  if (is_news && cause.code() != Errc::closed) {
    changes_.push({.kind = ChangeKind::link, .value = false, .cause = cause.what()});
  }
  reported_ = state_ == LinkState::closed ? Link::closed : Link::down;
}

void LinkMonitor::awaits_answer(std::optional<TimePoint> since) {
  if (std::exchange(awaited_since_, since) != since || !since) {
    slept_ = {};
  }
}

void LinkMonitor::fell_silent() {
  if (state_ == LinkState::up) {
    state_ = LinkState::silent;
    ping_due_ = now_;
  }
}

std::optional<LinkMonitor::Silence> LinkMonitor::answered(TimePoint asked, bool is_ping) {
  if (!has_port() || (state_ <= LinkState::behind && !(is_ping && asked >= lapse_))) {
    return std::nullopt;
  }
  ping_due_.reset();
  const LinkState before = std::exchange(state_, LinkState::up);
  const Silence silence{.from = std::exchange(last_answer_, now_),
                        .link_was_down = before == LinkState::down};
  return before != LinkState::up ? std::optional{silence} : std::nullopt;
}

void LinkMonitor::note_damage(bool damaged) {
  constexpr int batch = 200;
  constexpr int too_many = 10;
  ++requests_;
  if (damaged && ++damaged_ == too_many) {
    changes_.warn(Warning::damage,
                  fmt::format("{} of the last {} requests met damage on the line; check the cable "
                              "and its shield, or lower the baud rate",
                              damaged_, requests_));
  }
  if (requests_ == batch) {
    requests_ = 0;
    damaged_ = 0;
  }
}

void LinkMonitor::report_up() {
  if (std::exchange(reported_, Link::up) != Link::up) {
    changes_.push({.kind = ChangeKind::link, .value = true});
  }
}

void LinkMonitor::fall_behind(std::string cause) {
  lapse_ = now_;
  if (state_ > LinkState::behind) {
    state_ = LinkState::behind;
    lapse_cause_ = std::move(cause);
    ping_due_ = now_;
  }
}

}  // namespace ptlink::hmi
