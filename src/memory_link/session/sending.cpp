// What a memory link session sends, and when.

#include <algorithm>
#include <utility>

#include "memory_link/codec/reply_size.hpp"
#include "memory_link/session/memory_link_session.hpp"

namespace ptlink::session {
namespace {

wire::Write harmless_write_before(const wire::Request& request) {
  const auto* write = std::get_if<wire::Write>(&request);
  return {.first = write != nullptr ? write->first : 0, .values = {0}, .op = WordOp::bit_or};
}

}  // namespace

std::optional<TimePoint> MemoryLinkSession::send_at() const {
  if (trailing_from_) {
    return std::max(*trailing_from_, line().ready_at());
  }
  const bool has_work =
      attempt_ ? in_doubt_ : !jobs().empty() || repeats_.wanted() || opening_tries_ > 0;
  if (!has_work || fence_.awaited()) {
    return std::nullopt;
  }
  const bool must_pause = write_acknowledged_ && pause_.needed();
  return std::max(line().ready_at(),
                  must_pause ? *write_acknowledged_ + pause_.length() : TimePoint::min());
}

// The terminal may only be slow, so there are few such fences, and the last waits longer.
std::optional<TimePoint> MemoryLinkSession::patience_ends() const {
  constexpr int most_early_fences = 3;
  if (!advice_.patience || !deadline_ || send_at() || early_fences_ == most_early_fences) {
    return std::nullopt;
  }
  return std::max(answer_due_, last_byte_) + *advice_.patience * std::max(early_fences_, 1);
}

void MemoryLinkSession::send_next() {
  // Under endless noise, `RR` and the commands take turns.
  const bool repeat = repeats_.wanted() && (jobs().empty() || !repeat_had_turn_);
  if (in_doubt_) {
    send_fence();
  } else if (repeat) {
    send_request(wire::Control::repeat, true);
    repeats_.asked();
    repeat_had_turn_ = true;
  } else if (line().speaks_telnet() && job().sends_ff()) {
    drop(jobs().begin(), with_advice(Errc::telnet_mode, "that it is set to raw TCP"));
  } else {
    send_step();
    repeat_had_turn_ = false;
  }
}

void MemoryLinkSession::send_step() {
  const wire::Request& request = job().step().request;
  attempt_ = plan_attempt();
  switch (attempt_->kind) {
    case Attempt::Kind::step:
      send_request(request, attempt_->fenced);
      fence_.avoid(request);
      job().sent();
      attempt_->answer_due = unanswered_since_;
      break;
    case Attempt::Kind::probe:
      send_request(harmless_write_before(request), true);
      break;
    case Attempt::Kind::fence_only:
      in_doubt_ = true;
      break;
  }
}

Attempt MemoryLinkSession::plan_attempt() {
  if (job().is_ping()) {
    // Some terminals may answer reads outside RUN. The fence then shows that at once.
    const bool lacking = ping_ == PingSupport::lacking || !model_has(wire::Control::ping);
    return {.kind = lacking ? Attempt::Kind::fence_only : Attempt::Kind::step,
            .fenced = ping_ == PingSupport::unanswered};
  }
  // Finding out the Response switch may take a write twice, so a harmless one goes ahead of those
  // that must not be repeated.
  if (job().once_only() && response_.state() == ResponseSwitch::detect) {
    return {.kind = Attempt::Kind::probe, .fenced = true};
  }
  return {.fenced = job().step().role == Step::Role::change && !acknowledges_writes()};
}

void MemoryLinkSession::send_request(const wire::Request& request, bool fenced) {
  owed_bytes_ = transmit(request);
  deadline_ = line().deadline_for(owed_bytes_) + options_.link.gap;
  if (fenced) {
    in_doubt_ = true;
    trailing_from_ = pause_.needed() ? line().sent_by() + pause_.length() : line().now();
  }
}

void MemoryLinkSession::send_fence() {
  ++line().counters().fences;
  const std::size_t bytes = transmit(fence_.raise());
  const bool trailing = std::exchange(trailing_from_, std::nullopt).has_value();
  if (trailing) {
    pause_.trailed();
  }
  if (attempt_ && deadline_ && !trailing) {
    // The try keeps its deadline, or noise could stretch it.
    *deadline_ += line().wire_time(bytes);
  } else {
    deadline_ = line().deadline_for(std::exchange(owed_bytes_, 0) + bytes);
  }
}

// Returns the most bytes that the request and its reply take.
std::size_t MemoryLinkSession::transmit(const wire::Request& request) {
  // With a damaged mode digit, a short `RS` would take its checksum for a count, and the surplus
  // replies could pass for the next read's.
  const auto* read = std::get_if<wire::Read>(&request);
  const wire::Form form{.checksum = options_.checksum,
                        .short_form = read == nullptr || read->area != Area::string};
  const wire::Frame frame = wire::encode_request(request, dialect_, form);
  const std::size_t reply_size = wire::max_reply_size(request, dialect_.strings);
  line().send(frame.bytes());
  line().expect_answer(reply_size);
  requests_.sent(request, frame.bytes());
  answer_due_ = line().sent_by() + line().wire_time(reply_size);
  unanswered_since_ = answer_due_;
  awaited_since_ = awaited_since_.value_or(answer_due_);
  symptoms_.follows_write = std::exchange(write_acknowledged_, std::nullopt).has_value();
  if (symptoms_.follows_write) {
    pause_.trailed();
  }
  waiting_ = jobs().empty() ? std::nullopt : std::optional{jobs().front().ticket};
  return frame.size + reply_size;
}

}  // namespace ptlink::session
