#include "transfer/session/exchange.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <ptlink/protocol/frame.hpp>

namespace ptlink::transfer {
namespace {

using session::Duration;
using session::TimePoint;

// How far sending may run ahead of the line. A cancellation's `y` waits behind as much.
constexpr std::size_t backlog_bytes = 4096;

// Sound frames restart the wait, so their number needs a limit: more than the largest answer has.
constexpr std::size_t max_frames = 2 * max_total_size / wire::max_packet_size;

// The quiet that draws a `}`, as a part of the timeout: where the terminal is known to wait for
// one, and where data has reached the size that it had before.
constexpr int habitual_quiet_divisor = 50;
constexpr int known_end_quiet_divisor = 4;

// How often a `}` is repeated that may have been lost.
constexpr int max_reminders = 2;

}  // namespace

Exchange::Exchange(ExchangePlan plan, const Options& options, Habits& habits,
                   session::HostLine& line, TimePoint idle_at)
    : plan_{std::move(plan)},
      options_{options},
      habits_{habits},
      line_{line},
      listener_{plan_.opening, options.model},
      outbox_{wire::Enter{}, plan_.opening},
      idle_at_{idle_at},
      enter_at_{TimePoint::min()},
      waiting_since_{line.now()},
      last_byte_at_{line.now()} {
  if (const Duration rest = habits_.rest(options_, plan_.rest); rest > Duration::zero()) {
    enter_at_ = idle_at + rest;
  }
}

void Exchange::hear_bytes(bool mid_frame) {
  last_byte_at_ = line_.now();
  mid_frame_ = mid_frame;
}

void Exchange::hear(const wire::Message& message) {
  if (++frames_heard_ > max_frames) {
    hear_damage();
    return;
  }
  // It is left from the exchange before, so the line is not quiet yet.
  if (enter_at_) {
    enter_at_ = line_.now() + habits_.rest(options_, plan_.rest);
    return;
  }
  const bool acknowledge = std::holds_alternative<wire::Ack>(message);
  if (acknowledge || carries_data(message)) {
    waiting_since_ = std::max(waiting_since_, line_.now());
  }
  if (phase_ == Phase::draining) {
    habits_.slow = habits_.slow || (carries_data(message) && ended_by_silence_ && !answer_begun());
    listener_.hear_late(message);
  } else if (phase_ == Phase::talking && !listener_.complete() && !listener_.hopeless()) {
    learn_pause(message);
    listener_.hear(message);
    if (acknowledge && writing()) {
      on_acknowledge();
    } else if (carries_data(message) && !writing()) {
      on_data(message);
    }
  }
}

void Exchange::hear_damage() {
  if (!enter_at_ && phase_ != Phase::over && !listener_.complete()) {
    listener_.hear_damage();
    prompt_owed_ = answer_begun();
  }
}

// Only a frame that follows on from the last one tells anything: others come after a loss.
void Exchange::learn_pause(const wire::Message& message) {
  if (!answer_begun() || !listener_.transcript().copies.back().sound) {
    return;
  }
  const bool follows_on = place() == Habits::Place::between_screens
                              ? std::holds_alternative<wire::AnnounceScreen>(message)
                              : std::holds_alternative<wire::Packet>(message);
  if (follows_on && !may_be_whole()) {
    habits_.at(place()) = prompted_ ? Habits::Pause::waits : Habits::Pause::goes_on;
  }
}

void Exchange::on_data(const wire::Message& message) {
  if (const auto* packet = std::get_if<wire::Packet>(&message)) {
    plan_.progress.bytes += packet->bytes.size();
  } else if (listener_.wants_all_screens() && answer_begun()) {
    const std::vector<Copy>& copies = listener_.transcript().copies;
    plan_.progress.item = fmt::format("screen {}", copies.back().number);
    plan_.progress.done = static_cast<int>(copies.size()) - 1;
  }
  idle_at_ = line_.now();  // An answer shows that the request has left.
  line_.release_port();
  progressed_ = true;
  prompt_owed_ = true;
  prompted_ = false;
  reminders_ = 0;
  ended_by_silence_ = false;
}

void Exchange::on_acknowledge() {
  const bool per_packet = options_.acknowledgement == Acknowledgement::per_packet;
  acknowledgements_ = std::min(acknowledgements_ + 1, packets_sent_);
  acknowledged_ = write_is_acknowledged();
  if (acknowledged_ || per_packet) {
    idle_at_ = line_.now();
    line_.answered();
    line_.release_port();
  }
  if (acknowledged_ && acknowledgements_ > 1) {
    habits_.acknowledgement = Acknowledgement::per_packet;
  }
}

// A terminal may acknowledge each packet, and refuse a later one. So where nothing else will check
// the write, one `}` stands for several packets only once that is known to be its way.
bool Exchange::write_is_acknowledged() const {
  const std::size_t packets = plan_.packets.size();
  const bool one_is_enough =
      options_.acknowledgement == Acknowledgement::per_item &&
      (!plan_.unverified || habits_.acknowledgement == Acknowledgement::per_item);
  return packets_sent_ == packets && (one_is_enough || acknowledgements_ == packets);
}

void Exchange::advance() {
  if (phase_ == Phase::talking) {
    if (acknowledged_) {
      leave(Phase::over);
    } else if (listener_.complete()) {
      if (listener_.screen_complete()) {
        outbox_.emplace_back(wire::Ack{});
      }
      leave(Phase::over);
    } else if (spoilt()) {
      leave(Phase::draining);
    } else if (const auto due = prompt_at();
               due && (terminal_waits() ? *due <= line_.now() : line_.has_passed(*due))) {
      ended_by_silence_ = !terminal_waits();
      prompt();
    }
  }
  if (overdue()) {
    on_timeout();
  }
  send_due();
}

// Whether nothing that may still come can make this exchange succeed.
bool Exchange::spoilt() const {
  const Transcript& transcript = listener_.transcript();
  if (listener_.hopeless() || (writing() && transcript.refusal)) {
    return true;
  }
  return answer_begun() && !listener_.wants_all_screens() && !transcript.copies.back().sound;
}

void Exchange::on_timeout() {
  const Transcript& transcript = listener_.transcript();
  const bool one_for_all = acknowledgements_ == 1 && !transcript.trouble &&
                           options_.acknowledgement == Acknowledgement::per_item &&
                           habits_.acknowledgement != Acknowledgement::per_packet;
  if (phase_ == Phase::draining) {
    phase_ = Phase::over;
  } else if (writing() && plan_.unverified && one_for_all) {
    habits_.acknowledgement = Acknowledgement::per_item;
    acknowledged_ = true;
    leave(Phase::over);
  } else if (listener_.expects_more() && reminders_ < max_reminders) {
    ++reminders_;
    prompted_ = false;
    ended_by_silence_ = ended_by_silence_ || !terminal_waits();
    prompt();
  } else if (denies(transcript)) {
    leave(Phase::over);
  } else {
    ended_by_silence_ = true;
    if (!listener_.may_end_in_silence()) {
      line_.timed_out();
    }
    leave(Phase::draining);
  }
}

void Exchange::prompt() {
  prompt_owed_ = false;
  outbox_.emplace_back(wire::Ack{});
}

void Exchange::leave(Phase next) {
  phase_ = next;
  if (entered_) {
    outbox_.emplace_back(wire::End{});
  } else {
    outbox_.clear();
  }
}

void Exchange::abort() {
  outbox_.clear();
  if (entered_) {
    phase_ = Phase::draining;
    send(wire::End{});
  } else if (phase_ == Phase::talking) {
    phase_ = Phase::over;
  }
}

void Exchange::send_due() {
  for (auto due = send_at(); due && *due <= line_.now(); due = send_at()) {
    if (!outbox_.empty()) {
      send(outbox_.front());
      outbox_.pop_front();
    } else {
      const wire::Packet& packet = plan_.packets[packets_sent_++];
      send(packet);
      plan_.progress.bytes += packet.bytes.size();
      progressed_ = true;
    }
  }
}

void Exchange::send(const wire::Message& message) {
  const std::string frame = wire::encode_message(message);
  line_.send(frame);
  enter_at_.reset();
  entered_ = !std::holds_alternative<wire::End>(message);
  idle_at_ = std::max(idle_at_, line_.now()) + line_.wire_time(frame.size());
  // Noise draws prompts too, and must not prolong the wait.
  if (!std::holds_alternative<wire::Ack>(message) || !std::exchange(prompted_, true)) {
    waiting_since_ = idle_at_;
  }
}

std::optional<TimePoint> Exchange::send_at() const {
  if (!outbox_.empty()) {
    return std::max(line_.ready_at(), enter_at_.value_or(TimePoint::min()));
  }
  const bool awaits_acknowledge =
      options_.acknowledgement == Acknowledgement::per_packet && acknowledgements_ < packets_sent_;
  if (phase_ != Phase::talking || packets_sent_ == plan_.packets.size() || awaits_acknowledge) {
    return std::nullopt;
  }
  return std::max(line_.ready_at(), idle_at_ - line_.wire_time(backlog_bytes));
}

Habits::Place Exchange::place() const {
  if (!listener_.has_packet()) {
    return Habits::Place::after_announcement;
  }
  if (!listener_.wants_screens()) {
    return Habits::Place::in_data;
  }
  return listener_.screen_complete() ? Habits::Place::between_screens : Habits::Place::in_screen;
}

bool Exchange::may_be_whole() const {
  return answer_begun() &&
         (plan_.glance || listener_.transcript().copies.back().bytes.size() == plan_.known_size);
}

bool Exchange::terminal_waits() const {
  const bool told =
      options_.acknowledgement == Acknowledgement::per_packet && listener_.has_packet();
  return told || habits_.at(place()) == Habits::Pause::waits;
}

Duration Exchange::quiet_before_prompt() const {
  const Duration timeout = options_.link.timeout;
  if (terminal_waits()) {
    const bool told = options_.acknowledgement == Acknowledgement::per_packet;
    return told ? Duration::zero() : line_.wire_time(2) + timeout / habitual_quiet_divisor;
  }
  return line_.wire_time(2) +
         (may_be_whole() ? timeout / known_end_quiet_divisor : patience_of(options_));
}

std::optional<TimePoint> Exchange::prompt_at() const {
  if (phase_ != Phase::talking || !prompt_owed_ || mid_frame_ || !outbox_.empty()) {
    return std::nullopt;
  }
  return last_byte_at_ + quiet_before_prompt();
}

// How long the terminal may take to send its next frame.
Duration Exchange::allowance() const {
  bool patient = plan_.patient || habits_.slow || acknowledgements_ > 0;
  if (answer_begun()) {
    // A terminal that needs no `}` here has had its long wait before we sent one.
    const bool had_it = reminders_ > 0 || habits_.at(place()) == Habits::Pause::goes_on;
    const bool must_end = (listener_.wants_all_screens() || plan_.end_is_due) && reminders_ == 0;
    patient = must_end || (!had_it && !may_be_whole());
  }
  const bool undecided = phase_ == Phase::talking && !denies(listener_.transcript());
  return patient && undecided ? patience_of(options_) : options_.link.timeout;
}

// A frame that has begun gets its wire time on top.
TimePoint Exchange::give_up_at() const {
  const bool prompt_to_come = phase_ == Phase::talking && answer_begun() && !prompted_;
  return waiting_since_ + (prompt_to_come ? quiet_before_prompt() : Duration::zero()) +
         allowance() + line_.wire_time(mid_frame_ ? ptlink::wire::max_frame_size : 2);
}

bool Exchange::overdue() const {
  return phase_ != Phase::over && !send_at() && line_.has_passed(give_up_at());
}

std::optional<TimePoint> Exchange::deadline() const {
  if (const auto due = send_at(); due || phase_ == Phase::over) {
    return due;
  }
  return session::earliest(prompt_at(), give_up_at());
}

std::optional<Progress> Exchange::take_progress() {
  return std::exchange(progressed_, false) ? std::optional{plan_.progress} : std::nullopt;
}

Transcript Exchange::finish() {
  Transcript transcript = listener_.finish();
  transcript.acknowledged = acknowledged_ && !transcript.refusal;
  transcript.ended_by_silence = ended_by_silence_;
  return transcript;
}

}  // namespace ptlink::transfer
