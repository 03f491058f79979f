#include "hmi/core/core.hpp"

#include <algorithm>
#include <tuple>

#include <fmt/format.h>

namespace ptlink::hmi {
namespace {

using std::chrono::milliseconds;

// A count starts over where the narrowest type ends.
Raw next_beat(const Tag& tag, const TagValue& last, const HmiOptions& options) {
  constexpr double most = 7999;
  if (tag.type == TagType::bit) {
    return encode(tag, !last.on(), options);
  }
  const double count = last.number().value_or(0);
  return encode(tag, count < most ? count + 1 : 0, options);
}

}  // namespace

Core::Core(std::shared_ptr<const TagTable> tags, const HmiOptions& options, std::uint32_t seed,
           Calendar calendar)
    : wall_time_{std::move(calendar.now)},
      wiring_{std::move(tags), options},
      timing_{options},
      changes_{wiring_.tags(), options.client.link.max_events},
      evidence_{wiring_, store_, seed},
      clock_{options.keep_clock, wiring_.panel(), std::move(calendar.local), changes_} {}

void Core::set(std::size_t tag, Raw raw, TimePoint now) {
  store_.advance(now);
  if (store_.set(tag, std::move(raw), link_.reachable())) {
    wake_wanted_ = std::exchange(idle_, false) || wake_wanted_;
  }
}

TagValue Core::get(std::size_t tag, TimePoint now) {
  return wiring_.role(tag) == TagRole::button ? held(tag, now) : store_.value(tag);
}

// It looks at the time itself, so that a stalled executor cannot leave a button held.
bool Core::held(std::size_t tag, TimePoint now) {
  wake_wanted_ = buttons_.expire(now) || wake_wanted_;
  return buttons_.held(tag);
}

void Core::show_screen(int screen, TimePoint now) {
  std::ignore = wiring_.panel().show_screen(screen);
  set(wiring_.screen(), {.number = static_cast<std::uint32_t>(screen)}, now);
}

void Core::set_buzzer(Buzzer buzzer, TimePoint now) {
  const Raw raw{.number = static_cast<std::uint32_t>(buzzer)};
  if (store_[wiring_.buzzer()].wanted != raw) {
    std::ignore = wiring_.panel().set_buzzer(buzzer);
    set(wiring_.buzzer(), raw, now);
  }
}

std::optional<int> Core::screen() const {
  const std::optional<Raw>& wanted = store_[wiring_.screen()].wanted;
  return wanted ? std::optional{static_cast<int>(wanted->number)} : std::nullopt;
}

Error Core::closed_error() const {
  const bool has_failed = link_error() && link_error()->code() != Errc::closed;
  return {Errc::closed, has_failed ? link_error()->what() : "the Hmi is closed"};
}

HmiStats Core::stats() const {
  HmiStats stats{.link = link_.reported(),
                 .link_error = link_error(),
                 .hold_time = std::chrono::round<milliseconds>(timing_.hold_time())};
  if (const std::optional<Duration> time = timing_.answer_time()) {
    stats.answer_time = std::chrono::round<std::chrono::microseconds>(*time);
  }
  return stats;
}

std::optional<detail::Outcome<Done>> Core::poll(Sync& sync) const {
  if (closed()) {
    return detail::Outcome<Done>{.error = closed_error()};
  }
  if (!online() || link_.state() != LinkState::up || !in_step(sync)) {
    return std::nullopt;
  }
  return detail::Outcome<Done>{.error = store_.faults().any_error()};
}

void Core::advance(TimePoint now) {
  now_ = now;
  const WallTime wall = wall_time_();
  changes_.set_time(now, wall);
  store_.advance(now);
  if (link_.advance(now, wall)) {
    buttons_.let_go_of_all(link_.lateness_since(now).value());
  }
  buttons_.expire(now);
}

void Core::close(const Error& cause) {
  if (!closed()) {
    lose_link(cause, LinkState::closed);
  }
}

void Core::observe(const Event& event, Age age) {
  if (const auto* const lost = std::get_if<EventsLost>(&event)) {
    read_again_what_may_change();
    if (lost->after_silence) {
      link_.fell_silent();
    }
  } else if (!closed()) {
    if (wiring_.says_stopped(event)) {
      lose_link({Errc::no_answer, "the terminal has left RUN mode"}, LinkState::down);
    }
    listener_.take_notification(event, age, now_);
    buttons_.end_notification();
  }
}

void Core::tries_again() {
  if (flight_ && flight_->kind != Request::Kind::write) {
    flight_->started = now_;
  }
}

// One alone is repeated, or shown by the other half of its tap.
void Core::lost_two_notifications() {
  if (!wiring_.buttons().empty()) {
    changes_.warn(Warning::lost_tap,
                  "two notifications in a row were damaged on the line, so a tap may be lost");
  }
}

void Core::finish(const CommandResult& result) {
  const Request request = std::exchange(flight_, std::nullopt).value();
  const std::optional<Error>& error = result.outcome.error;
  if (request.kind == Request::Kind::write) {
    timing_.note_write(result.fenced);
    for (const std::size_t slot : request.frame.slots) {
      store_.write_ended(slot, request.started, result.acknowledged && !error);
    }
  }
  if (result.answer_time) {
    timing_.note_answer(*result.answer_time);
  }
  timing_.note_acknowledgements(result.acknowledged);
  if (link_.reachable()) {
    link_.note_damage(result.damaged);
  }
  if (!error) {
    succeed(request, result.outcome.value);
  } else if (error->code() != std::errc::operation_canceled) {
    fail(request, *error);
  }
}

std::optional<AnyCommand> Core::next_command() {
  if (flight_ || !link_.has_port()) {
    return std::nullopt;
  }
  const std::optional<TimePoint> ping_due = link_.ping_due();
  if (!ping_due) {
    do_what_is_due();
    flight_ = scheduler_.next(now_);
  } else if (now_ >= *ping_due) {
    flight_ = Request{};
  }
  idle_ = !flight_ && !ping_due;
  if (!flight_) {
    return std::nullopt;
  }
  flight_->started = now_;
  return start(*flight_);
}

std::optional<TimePoint> Core::deadline() const {
  if (!link_.has_port()) {
    return buttons_.expiry();
  }
  TimePoint next = now_ + times::wake;
  if (!flight_) {
    next = std::min(next,
                    link_.ping_due().value_or(std::min(scheduler_.due(), heartbeat_timer_.due())));
  }
  return session::earliest(next, buttons_.expiry());
}

std::optional<Duration> Core::patience() const {
  return buttons_.any_held() ? std::optional{timing_.patience()} : std::nullopt;
}

bool Core::expects_redraw() const {
  const Slot& screen = store_[wiring_.screen()];
  return screen.writing || now_ < std::max(screen.written, screen.notified) + times::late;
}

void Core::lose_link(const Error& cause, LinkState state) {
  if (closed()) {
    return;
  }
  buttons_.let_go_of_all(state == LinkState::closed ? "the Hmi was closed" : "the link went down");
  store_.link_lost();
  link_.fail(cause, state);
}

void Core::succeed(const Request& request, const Reply& reply) {
  const bool is_ping = request.kind == Request::Kind::ping;
  if (is_ping && wiring_.says_stopped(reply)) {
    lose_link({Errc::no_answer, "$SB1 is off; check RUN mode and the system bits"},
              LinkState::down);
    return;
  }
  if (const auto silence = link_.answered(request.started, is_ping)) {
    end_silence(*silence);
  }
  if (is_ping) {
    buttons_.prove_running(request.started);
  } else if (request.kind == Request::Kind::clock) {
    clock_.finish(std::nullopt, now_);
  } else if (request.kind != Request::Kind::write) {
    listener_.take_reading(request.frame, reply, request.started, now_);
  }
  if (request.kind == Request::Kind::check) {
    evidence_.reference_read();
  }
}

void Core::fail(const Request& request, const Error& error) {
  if (request.kind == Request::Kind::ping || error.code() == Errc::no_answer || !link_.has_port()) {
    lose_link(error, LinkState::down);
    return;
  }
  if (error.code().category() != make_error_code(TerminalError::out_of_range).category()) {
    link_.ask_for_ping();
  }
  for (const std::size_t slot : request.frame.slots) {
    store_.refused(slot, error);
  }
  if (request.kind == Request::Kind::clock) {
    clock_.finish(error, now_);
  } else if (request.kind == Request::Kind::check) {
    evidence_.reference_read();
  }
}

void Core::end_silence(const LinkMonitor::Silence& silence) {
  memory_.note_silence(silence, now_);
  read_again_what_may_change();
  if (silence.from == long_ago) {
    first_sync_ = begin_sync();
  }
  if (silence.link_was_down) {
    store_.start_afresh();
    clock_.set_soon();
  }
}

void Core::read_again_what_may_change() {
  scheduler_.read_stops_soon();
  for (const std::vector<std::size_t>* const slots : {&wiring_.inputs(), &wiring_.buttons()}) {
    for (const std::size_t slot : *slots) {
      store_.read_again(slot);
    }
  }
}

void Core::do_what_is_due() {
  if (memory_.update(now_)) {
    clock_.set_soon();
  }
  if (!first_sync_ || in_step(*first_sync_)) {
    first_sync_.reset();
    link_.report_up();
  }
  if (heartbeat_timer_.fires(now_)) {
    for (const std::size_t slot : heartbeats_) {
      store_.set(slot, next_beat(wiring_.tag(slot), store_.value(slot), wiring_.options()), true);
    }
  }
  if (screen_timer_.fires(now_) && wiring_.has_screen()) {
    store_.read_again(wiring_.screen());
  }
  if (retry_timer_.fires(now_)) {
    store_.retry_a_fault();
  }
  if (timing_.measured() && !wiring_.buttons().empty()) {
    warn_of_slowness();
  }
}

void Core::warn_of_slowness() {
  const auto in_ms = [](Duration time) {
    return std::chrono::ceil<milliseconds>(time).count();
  };
  if (!changes_.has_warned(Warning::slow_terminal) &&
      timing_.too_slow_to_hold(buttons_.proofs().size())) {
    changes_.warn(Warning::slow_terminal,
                  fmt::format("the terminal takes {} ms to answer, so with a hold time of {} ms a "
                              "held button may let go; set the hold time {}",
                              in_ms(timing_.answer_time().value()), in_ms(timing_.hold_time()),
                              wiring_.options().auto_hold_time ? "higher" : "to auto"));
  }
  if (changes_.has_warned(Warning::polled_buttons)) {
    return;
  }
  if (const std::optional<Duration> tap = scheduler_.shortest_safe_tap()) {
    changes_.warn(
        Warning::polled_buttons,
        fmt::format("buttons are polled, and the shortest safe tap is {} ms; make them bits "
                    "at or above the notice start, or put them side by side",
                    in_ms(*tap)));
  }
}

AnyCommand Core::start(const Request& request) {
  switch (request.kind) {
    case Request::Kind::ping:
      return wiring_.ping();
    case Request::Kind::clock:
      return clock_.write();
    case Request::Kind::write:
      break;
    default:
      return read_of(request.frame.span);
  }
  WriteBatch batch = Framer{wiring_, store_, 0}.write(request.frame);
  for (const std::size_t slot : request.frame.slots) {
    store_.write_started(slot);
  }
  return batch;
}

}  // namespace ptlink::hmi
