// How a memory link session ends an attempt: at the fence's reply, or at the deadline.

#include <algorithm>
#include <utility>

#include "memory_link/session/memory_link_session.hpp"

namespace ptlink::session {

void MemoryLinkSession::on_fence_answered() {
  const std::optional<Attempt> attempt = attempt_;
  fence_.stop_waiting();
  in_doubt_ = false;
  dialect_proven_ = true;
  repeats_.fence_answered();
  end_attempt();
  if (attempt) {
    notice_restart(*attempt);
    settle(*attempt);
  }
  symptoms_.sound_frame = true;
}

// A restarting terminal is silent and then sends garbage, which ends the try before its timeout.
// So a long delay followed by damage is reported like a whole silent try.
void MemoryLinkSession::notice_restart(const Attempt& attempt) {
  constexpr std::chrono::milliseconds shortest_restart{250};
  const bool troubled = attempt.damaged || attempt.refusal;
  if (troubled && !attempt.timed_out && attempt.answer_due &&
      line().now() - *attempt.answer_due > shortest_restart) {
    report_loss({.after_silence = true});
  }
}

void MemoryLinkSession::settle(const Attempt& attempt) {
  const Circumstances circumstances{.response = response_.state(),
                                    .shared = company_ != Company::none};
  switch (weigh(attempt, job(), circumstances)) {
    case Finding::done:
      succeed(attempt);
      break;
    case Finding::ack_missing:
      response_.forget();
      fail_try(explain(attempt));
      break;
    case Finding::unacknowledged:
      // One missing acknowledgement may be a lost frame, so the write goes out again.
      response_.passed_in_silence();
      if (response_.state() == ResponseSwitch::off) {
        succeed(attempt);
      }
      break;
    case Finding::unknown:
      drop(jobs().begin(), outcome_unknown(explain(attempt)));
      break;
    case Finding::not_understood:
      on_not_understood(attempt);
      break;
    case Finding::refused:
      drop(jobs().begin(), explain(attempt));
      break;
    case Finding::failed:
      fail_try(explain(attempt));
      break;
    case Finding::send_again:
      break;
  }
}

// A damaged command can get `ER 01` too. Only the second in a row shows that the terminal lacks
// the command, and the first does not use up a try.
void MemoryLinkSession::on_not_understood(const Attempt& attempt) {
  if (!job().note_not_understood()) {
    return;
  }
  ++line().counters().unknown_commands;
  // One that has answered a ping must say so anew, since noise could otherwise hide its menu.
  if (job().is_ping() && !std::exchange(ping_proven_, false)) {
    line().note("the terminal has no ping, so a read stands in for it");
    ping_ = PingSupport::lacking;
    complete_step();
  } else {
    drop(jobs().begin(), explain(attempt));
  }
}

Error MemoryLinkSession::explain(const Attempt& attempt) {
  if (attempt.acknowledged && company_ == Company::certain) {
    return Error{Errc::another_host, make_error_code(Errc::another_host).message()};
  }
  if (job().is_ping() && !attempt.damaged && !attempt.refusal) {
    return not_in_run_mode();
  }
  return diagnose({.sound_frame = true, .damage = attempt.damaged, .refusal = attempt.refusal},
                  options_.serial);
}

void MemoryLinkSession::on_timeout() {
  const bool fence_unanswered = fence_.awaited();
  Symptoms symptoms = std::exchange(symptoms_, {});
  symptoms.damage = symptoms.damage || reader_.busy();
  fence_.stop_waiting();
  deadline_.reset();
  in_doubt_ = true;
  if (opening()) {
    // On a serial port, stop waiting for the opening fence: a program that only listens is never
    // answered. Behind a gateway keep waiting, since it may still hold old input.
    opening_tries_ = std::max(opening_tries_ - 1, 0);
    opening_ = opening_tries_ > 0 || line().is_remote() ? Opening::waiting : Opening::over;
  }
  line().timed_out();
  pause_.timed_out(symptoms.damage || symptoms.refusal || advice_.expects_stall);
  repeats_.timed_out();
  if (link_up()) {
    break_ = std::max(break_, unanswered_since_ ? Break::silent : Break::interrupted);
  }
  if (jobs().empty() || jobs().front().ticket != waiting_) {
    return;
  }

  if (attempt_ && proven_without_fence(fence_unanswered)) {
    succeed(*attempt_);
    return;
  }
  if (attempt_) {
    attempt_->timed_out = true;
    if (job().step().role == Step::Role::change && response_.state() == ResponseSwitch::on) {
      response_.forget();
    }
    if (job().is_ping() && ping_ == PingSupport::answered) {
      ping_ = PingSupport::unanswered;
    }
  }
  const bool last_try = job().failures() >= options_.link.retries;
  const bool fence_refused = !dialect_proven_ && (symptoms.refusal == TerminalError::out_of_range ||
                                                  symptoms.refusal == TerminalError::bad_format);
  fail_try(fence_refused ? wrong_dialect(*symptoms.refusal, options_.model)
                         : diagnose(symptoms, options_.serial));
  if (last_try && !symptoms.sound_frame && !symptoms.damage) {
    device_silent();
  }
}

bool MemoryLinkSession::proven_without_fence(bool fence_unanswered) {
  // A terminal that has run `MC` answers no fence, so that silence confirms the acknowledgement.
  const bool transmit_mode = job().enters_transmit_mode() && attempt_->kind == Attempt::Kind::step;
  if (attempt_->acknowledged) {
    return company_ == Company::none || (transmit_mode && !attempt_->refusal);
  }
  // With Response off, `MC` shows only in that the terminal reports a stop and stays silent.
  const bool stopped = attempt_->stop_came_last && !attempt_->refusal && fence_unanswered;
  const bool last_try = job().failures() >= options_.link.retries;
  return transmit_mode && response_.state() == ResponseSwitch::off && stopped && last_try;
}

void MemoryLinkSession::succeed(Attempt attempt) {
  if (job().step().role == Step::Role::change && company_ == Company::possible) {
    company_ = Company::none;
  }
  if (job().is_ping() && attempt.acknowledged) {
    ping_ = PingSupport::answered;
    ping_proven_ = true;
  }
  end_attempt();
  if (attempt.kind != Attempt::Kind::probe) {
    complete_step();
  }
}

void MemoryLinkSession::end_attempt() {
  attempt_.reset();
  trailing_from_.reset();
  owed_bytes_ = 0;
  symptoms_ = {};
  if (!fence_.awaited()) {
    early_fences_ = 0;
    deadline_.reset();
    line().answered();
  }
}

void MemoryLinkSession::fail_try(const Error& cause) {
  if (job().failures() >= options_.link.retries) {
    drop(jobs().begin(), cause);
  } else {
    job().count_failure();
    line().retrying(cause.code().message());
  }
}

void MemoryLinkSession::complete_step() {
  job().complete_step();
  waiting_.reset();
  if (job().done()) {
    finish(jobs().begin(), job().succeed());
  } else if (job().is_read()) {
    give_way(jobs().begin());
  }
}

}  // namespace ptlink::session
