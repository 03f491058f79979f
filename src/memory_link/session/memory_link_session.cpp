#include "memory_link/session/memory_link_session.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "memory_link/codec/grammar.hpp"
#include "memory_link/codec/model_traits.hpp"

namespace ptlink::session {

MemoryLinkSession::MemoryLinkSession(const Options& options, std::uint32_t seed)
    : Session{options.serial, options.link},
      options_{options},
      dialect_{.model = options.model, .charset = options.charset, .strings = options.strings},
      fence_{options.model, seed},
      repeats_{tries()},
      response_{options.response},
      skip_old_input_{options.skip_old_input} {}

int MemoryLinkSession::tries() const {
  return std::min(options_.link.retries, std::numeric_limits<int>::max() - 1) + 1;
}

bool MemoryLinkSession::model_has(wire::Control control) const {
  const std::string_view code = wire::grammar::control_codes.at(static_cast<std::size_t>(control));
  return traits_of(options_.model).wire.has(code);
}

MemoryLinkJob MemoryLinkSession::plan(AnyCommand command) {
  return {std::move(command), options_};
}

Outcome<MemoryLinkSession::Reply> MemoryLinkSession::abandon(MemoryLinkJob& job,
                                                             const Error& cause) {
  bool may_have_run = job.verifying_once_only() && cause.code() != Errc::verify_failed;
  if (attempt_ && &job == &this->job()) {
    may_have_run = may_have_run || (job.once_only() && attempt_->kind == Attempt::Kind::step);
    attempt_.reset();
    in_doubt_ = true;
  }
  Error error = may_have_run ? outcome_unknown(cause) : cause;
  if (company_ == Company::certain && cause.code() != std::errc::operation_canceled) {
    error = blame_another_host(error);
  }
  return job.fail(error);
}

void MemoryLinkSession::on_opened() {
  reader_ = {};
  requests_.port_opened();
  opening_ = std::exchange(skip_old_input_, true) ? Opening::waiting : Opening::over;
  opening_tries_ = opening() ? tries() : 0;
}

void MemoryLinkSession::on_closed() {
  // Wait for the answer to `RR`: the port's next user would take it for a new button press.
  if (repeats_.asking() && deadline_) {
    line().hold_port_until(*deadline_);
  }
  in_doubt_ = true;
  fence_.stop_waiting();
  pause_.timed_out(true);
  trailing_from_.reset();
  deadline_.reset();
  symptoms_ = {};
}

void MemoryLinkSession::on_link_down() {
  break_ = Break::none;
  ping_proven_ = false;
  dialect_proven_ = false;
  response_.forget();
  repeats_.link_down();
  if (ping_ == PingSupport::lacking) {
    ping_ = PingSupport::answered;  // It may be another terminal that comes back.
  }
}

void MemoryLinkSession::advance() {
  if (reader_.busy() && line().has_passed(last_byte_ + options_.link.timeout)) {
    on_damage(reader_.flush()->bytes);
  }
  // While the fence behind a write has not been sent yet, the try cannot have timed out.
  if (deadline_ && line().has_passed(*deadline_) && !trailing_from_) {
    on_timeout();
  } else if (const auto end = patience_ends(); end && line().has_passed(*end)) {
    ++early_fences_;
    in_doubt_ = true;
    send_fence();
  }
  while (true) {
    if (!jobs().empty() && job().done()) {
      finish(jobs().begin(), job().succeed());
    } else if (const std::optional<TimePoint> due = send_at(); due && *due <= line().now()) {
      send_next();
    } else {
      return;
    }
  }
}

std::optional<TimePoint> MemoryLinkSession::next_deadline() const {
  std::optional<TimePoint> next = earliest(trailing_from_ ? std::nullopt : deadline_, send_at());
  next = earliest(next, patience_ends());
  if (reader_.busy()) {
    next = earliest(next, last_byte_ + options_.link.timeout);
  }
  return next;
}

}  // namespace ptlink::session
