#include "transfer/exchange.hpp"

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

// The quiet that draws a `}`, as a part of the timeout. It is short where a `}` is in order under
// some reading of the manual, and long where the terminal may merely be slow.
constexpr int short_quiet_divisor = 50;
constexpr int long_quiet_divisor = 4;
constexpr int packets_that_show_a_habit = 3;

// How often a `}` is repeated that may have been lost.
constexpr int max_reminders = 2;

}  // namespace

Exchange::Exchange(Errand errand, const Options& options, session::Line& line, TimePoint idle_at)
    : errand_{std::move(errand)},
      per_packet_{options.acknowledgement == Acknowledgement::per_packet},
      line_{line},
      listener_{errand_.opening, options.model},
      outbox_{wire::Enter{}, errand_.opening},
      idle_at_{idle_at},
      waiting_since_{line.now()},
      last_byte_at_{line.now()} {}

void Exchange::hear_bytes(bool mid_frame) {
  last_byte_at_ = line_.now();
  mid_frame_ = mid_frame;
}

void Exchange::hear(const wire::Message& message) {
  if (++frames_heard_ > max_frames) {
    hear_damage();
    return;
  }
  const bool acknowledge = std::holds_alternative<wire::Ack>(message);
  if (acknowledge || carries_data(message)) {
    waiting_since_ = std::max(waiting_since_, line_.now());
  }
  if (phase_ == Phase::draining) {
    listener_.hear_late(message);
  } else if (phase_ == Phase::talking && !listener_.complete() && !listener_.hopeless()) {
    listener_.hear(message);
    if (acknowledge) {
      on_acknowledge();
    } else if (carries_data(message) && !writing()) {
      on_data(message);
    }
  }
}

void Exchange::hear_damage() {
  if (phase_ != Phase::over && !listener_.complete()) {
    listener_.hear_damage();
    prompt_owed_ = answer_begun();
  }
}

void Exchange::on_data(const wire::Message& message) {
  if (const auto* packet = std::get_if<wire::Packet>(&message)) {
    prompted_packets_ = prompt_owed_ ? 0 : prompted_packets_ + 1;
    errand_.progress.bytes += packet->bytes.size();
  } else if (listener_.wants_all_screens() && answer_begun()) {
    const std::vector<Copy>& copies = listener_.transcript().copies;
    errand_.progress.item = fmt::format("screen {}", copies.back().number);
    errand_.progress.done = static_cast<int>(copies.size()) - 1;
  }
  idle_at_ = line_.now();  // An answer shows that the request has left.
  line_.release_port();
  progressed_ = true;
  prompt_owed_ = true;
  prompt_earned_ = true;
  reminders_ = 0;
}

// One that comes while packets are still to be sent is only an extra.
void Exchange::on_acknowledge() {
  if (std::exchange(awaiting_acknowledge_, false)) {
    acknowledged_ = packets_sent_ == errand_.packets.size();
    idle_at_ = line_.now();
    line_.answered();
    line_.release_port();
  }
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
    } else if (listener_.hopeless() || (writing() && listener_.transcript().refusal)) {
      leave(Phase::draining);
    } else if (const auto due = prompt_at(); due && *due <= line_.now()) {
      prompt();
    }
  }
  if (overdue()) {
    on_timeout();
  }
  send_due();
}

void Exchange::on_timeout() {
  if (phase_ == Phase::draining) {
    phase_ = Phase::over;
  } else if (listener_.expects_more() && reminders_ < max_reminders) {
    ++reminders_;
    prompt_earned_ = true;
    prompt();
  } else if (denies(listener_.transcript())) {
    leave(Phase::over);
  } else {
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
      const wire::Packet& packet = errand_.packets[packets_sent_++];
      send(packet);
      awaiting_acknowledge_ = per_packet_ || packets_sent_ == errand_.packets.size();
      errand_.progress.bytes += packet.bytes.size();
      progressed_ = true;
    }
  }
}

void Exchange::send(const wire::Message& message) {
  const std::string frame = wire::encode_message(message);
  line_.send(frame);
  entered_ = !std::holds_alternative<wire::End>(message);
  idle_at_ = std::max(idle_at_, line_.now()) + line_.wire_time(frame.size());
  // Noise draws prompts too, and must not prolong the wait.
  if (!std::holds_alternative<wire::Ack>(message) || std::exchange(prompt_earned_, false)) {
    waiting_since_ = idle_at_;
  }
}

std::optional<TimePoint> Exchange::send_at() const {
  if (!outbox_.empty()) {
    return line_.ready_at();
  }
  if (phase_ != Phase::talking || packets_sent_ == errand_.packets.size() ||
      awaiting_acknowledge_) {
    return std::nullopt;
  }
  return std::max(line_.ready_at(), idle_at_ - line_.wire_time(backlog_bytes));
}

std::optional<TimePoint> Exchange::prompt_at() const {
  if (phase_ != Phase::talking || !prompt_owed_ || mid_frame_ || !outbox_.empty()) {
    return std::nullopt;
  }
  if (per_packet_ && listener_.has_packet()) {
    return last_byte_at_;
  }
  const bool expected =
      listener_.screen_complete() || prompted_packets_ >= packets_that_show_a_habit;
  const Duration timeout = line_.options().timeout;
  return last_byte_at_ + line_.wire_time(2) +
         timeout / (expected ? short_quiet_divisor : long_quiet_divisor);
}

// A frame that has begun gets its wire time on top.
TimePoint Exchange::give_up_at() const {
  return waiting_since_ + line_.options().timeout +
         line_.wire_time(mid_frame_ ? ptlink::wire::max_frame_size : 2);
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
  return std::exchange(progressed_, false) ? std::optional{errand_.progress} : std::nullopt;
}

Transcript Exchange::finish() {
  Transcript transcript = listener_.finish();
  transcript.acknowledged = acknowledged_ && !transcript.refusal;
  return transcript;
}

}  // namespace ptlink::transfer
