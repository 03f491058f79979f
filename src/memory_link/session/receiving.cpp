// What a memory link session makes of each frame that arrives.

#include <algorithm>
#include <utility>

#include "memory_link/codec/field_reader.hpp"
#include "memory_link/codec/grammar.hpp"
#include "memory_link/session/memory_link_session.hpp"

namespace ptlink::session {
namespace {

std::optional<Event> as_event(wire::Message& message) {
  return std::visit(
      []<typename Message>(Message& content) -> std::optional<Event> {
        if constexpr (std::is_constructible_v<Event, Message>) {
          return std::move(content);
        } else {
          return std::nullopt;
        }
      },
      message);
}

// The status word comes last in `PM`, on the NT620 too.
bool may_report_stop(const Event& event) {
  const auto* system = std::get_if<SystemEvent>(&event);
  return system != nullptr && (system->values.back() & wire::grammar::running_bit) == 0;
}

// A parity error or a break adds a NUL and leaves the checksum intact, yet NUL is legal in text. At
// the end it is only padding.
bool is_suspect(const Event& event) {
  const auto* entry = std::get_if<StringEvent>(&event);
  return entry != nullptr && entry->text.find('\0') != std::string::npos;
}

// A terminal that is starting may send noise, a notification or a line error, but nothing else.
bool may_be_an_answer(const wire::Piece& piece, const std::optional<wire::Message>& message) {
  if (!message) {
    return piece.kind == wire::Piece::Kind::frame;
  }
  const auto is_unasked = []<typename Message>(const Message& content) {
    if constexpr (std::is_same_v<Message, wire::Refusal>) {
      const auto cause = static_cast<TerminalError>(content.code);
      return cause == TerminalError::line_error || cause == TerminalError::byte_gap;
    } else {
      return std::is_constructible_v<Event, Message>;
    }
  };
  return !std::visit(is_unasked, *message);
}

}  // namespace

void MemoryLinkSession::on_bytes(std::string_view bytes) {
  last_byte_ = line().now();
  while (const std::optional<wire::Piece> piece = reader_.next(bytes)) {
    on_piece(*piece);
    // An acknowledgement leaves the fence behind its write unanswered.
    if (!awaited_since_ && fence_.awaited()) {
      awaited_since_ = std::max(line().now(), answer_due_);
    }
  }
}

void MemoryLinkSession::on_piece(const wire::Piece& piece) {
  std::error_code error;
  std::optional<wire::Message> message = wire::decode_message(piece.bytes, dialect_, error);
  if (requests_.is_echo(piece.bytes, message)) {
    symptoms_.echo = true;
    line().note("echo of our own frame");
    return;
  }
  if (!message && wire::is_unlisted(piece.bytes, options_.model)) {
    line().received(piece.bytes);
    line().note("skipped a frame of an unknown kind");
    return;
  }
  if (may_be_an_answer(piece, message)) {
    unanswered_since_.reset();
    awaited_since_.reset();
    ++answers_;
    if (attempt_ && !(message && fence_.is_answered_by(*message))) {
      attempt_->answer_due.reset();
    }
  }
  if (attempt_) {
    attempt_->stop_came_last = false;
  }
  if (!message) {
    on_damage(piece.bytes);
    return;
  }

  line().received(piece.bytes);
  if (fence_.is_answered_by(*message)) {
    opening_ = Opening::over;
    opening_tries_ = 0;
  }
  on_sound_frame();
  if (std::optional<Event> event = as_event(*message)) {
    on_notification(std::move(*event), piece.bytes);
  } else if (const auto* refusal = std::get_if<wire::Refusal>(&*message)) {
    on_refusal(static_cast<TerminalError>(refusal->code));
  } else {
    on_reply(*message);
  }
}

void MemoryLinkSession::on_sound_frame() {
  symptoms_.sound_frame = true;
  // What a gateway has kept for us says nothing about the terminal now.
  if (opening()) {
    return;
  }
  device_heard();
  repeats_.sound_frame(line().now());
  if (const Break ended = std::exchange(break_, Break::none); ended != Break::none) {
    report_loss({.after_silence = ended == Break::silent});
  }
}

void MemoryLinkSession::on_damage(std::string_view bytes) {
  line().damaged(bytes);
  on_unexpected();
  // A gateway may say why it is about to hang up, and the outage then reports the loss.
  if (line().is_remote() && is_message(bytes) && link_up()) {
    break_ = std::max(break_, Break::interrupted);
  } else {
    report_loss();
  }
  // `ST`, `SN`, `SS`, `SM` or `SB`.
  const bool starts_like_notification = bytes.substr(0, 2).find('S') != std::string_view::npos;
  if (starts_like_notification && ++damaged_notifications_ == 2) {
    ++double_losses_;
  }
  // In a hurry, `RR` is not worth its time for other damage.
  const bool is_worth_asking = !advice_.patience || starts_like_notification;
  if (!opening() && model_has(wire::Control::repeat) && is_worth_asking) {
    repeats_.damaged(bytes, line().now());
  }
}

void MemoryLinkSession::on_unexpected() {
  in_doubt_ = true;
  symptoms_.damage = true;
  if (attempt_) {
    attempt_->damaged = true;
  }
}

void MemoryLinkSession::on_notification(Event event, std::string_view frame) {
  damaged_notifications_ = 0;
  if (opening()) {
    on_old_notification();
    if (!keeps_old_input_) {
      return;
    }
  }
  const bool is_unheard = repeats_.follows_another(frame);
  switch (repeats_.judge(frame, is_suspect(event))) {
    case RepeatTracker::Verdict::deliver:
      if (attempt_ && may_report_stop(event)) {
        attempt_->stop_came_last = true;
      }
      deliver(std::move(event));
      break;
    case RepeatTracker::Verdict::drop_unsure:
      report_loss();
      [[fallthrough]];
    case RepeatTracker::Verdict::drop:
      line().note("dropped a repeat");
      dropped_repeat_ = {std::move(event), is_unheard};
      break;
    case RepeatTracker::Verdict::unconfirmed:
      on_damage(frame);
      break;
  }
}

// The terminal may just have come back, and have missed the fence. A new one keeps what the
// operator does next from being dropped as well.
void MemoryLinkSession::on_old_notification() {
  line().note(keeps_old_input_ ? "a notification of unknown age"
                               : "dropped a notification of unknown age");
  report_loss();
  if (std::exchange(opening_, Opening::hurried) == Opening::waiting) {
    fence_.stop_waiting();
    opening_tries_ = std::max(opening_tries_, 1);
  }
}

void MemoryLinkSession::on_refusal(TerminalError refusal) {
  in_doubt_ = true;
  if (refusal == TerminalError::nothing_to_repeat && !attempt_) {
    repeats_.nothing_to_repeat();
    return;
  }
  symptoms_.refusal = refusal;
  if (attempt_) {
    attempt_->add_refusal(refusal);
  }
  if (attempt_ ? attempt_->has_two_answers() : is_final(refusal) && requests_.empty()) {
    on_stranger(requests_.stranger());
  }
}

void MemoryLinkSession::on_reply(const wire::Message& message) {
  const OpenRequests::Origin origin = requests_.take_reply(message);
  if (requests_.empty()) {
    line().release_port();
    if (pause_.answered()) {
      line().note("the terminal may have missed a frame that came too soon; slowing down");
      if (attempt_) {
        job().forgive_failure();
      }
    }
  }
  // Any acknowledgement of ours shows that the Response switch is on, even of a cancelled write.
  const auto* ack = std::get_if<wire::Ack>(&message);
  if (ack != nullptr && *ack != wire::Ack::ping && origin == OpenRequests::Origin::ours) {
    response_.acknowledged();
  }
  if (fence_.is_answered_by(message)) {
    on_fence_answered();
  } else if (origin != OpenRequests::Origin::ours) {
    on_stranger(origin);
  } else if (!attempt_) {
    in_doubt_ = true;
  } else if (ack != nullptr) {
    on_acknowledgement();
  } else {
    on_data(message);
  }
}

// An acknowledgement proves the write, however late, unless it may be another host's. If a fence is
// already on its way, we wait for it: an `ER` before its reply would reveal such a host.
void MemoryLinkSession::on_acknowledgement() {
  const bool second = std::exchange(attempt_->acknowledged, true);
  if (second || attempt_->has_two_answers()) {
    on_stranger(OpenRequests::Origin::foreign);
  }
  const bool fence_decides = company_ != Company::none || (attempt_->fenced && fence_.awaited());
  if (job().step().role == Step::Role::change && fence_decides) {
    in_doubt_ = true;
    return;
  }
  if (job().step().role == Step::Role::change && !fence_.awaited()) {
    write_acknowledged_ = line().now();
  }
  succeed(*attempt_);
}

void MemoryLinkSession::on_data(const wire::Message& message) {
  // Data that comes after the timeout is ignored, and the request is sent again.
  if (attempt_->timed_out && !keeps_old_input_) {
    return;
  }
  switch (job().accept(message)) {
    case MemoryLinkJob::Progress::unconfirmed:
      attempt_->wants_second_copy = true;
      [[fallthrough]];
    case MemoryLinkJob::Progress::unrelated:
      on_unexpected();
      break;
    case MemoryLinkJob::Progress::part:
      break;
    case MemoryLinkJob::Progress::mismatch:
      drop(jobs().begin(), job().mismatch());
      break;
    case MemoryLinkJob::Progress::step_done:
      succeed(*attempt_);
      break;
  }
}

void MemoryLinkSession::on_stranger(OpenRequests::Origin origin) {
  in_doubt_ = true;
  if (origin == OpenRequests::Origin::foreign) {
    ++line().counters().foreign_replies;
    line().note("a reply to another host");
    company_ = Company::certain;
  } else {
    company_ = std::max(company_, Company::possible);
  }
}

}  // namespace ptlink::session
