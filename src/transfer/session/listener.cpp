#include "transfer/session/listener.hpp"

#include <utility>

#include <ptlink/protocol/error.hpp>

#include "transfer/codec/layout.hpp"

namespace ptlink::transfer {

Listener::Listener(wire::Message opening, Model model)
    : opening_{std::move(opening)}, model_{model} {}

void Listener::hear(const wire::Message& message) {
  std::visit([this](const auto& frame) { on(frame); }, message);
}

void Listener::hear_damage() {
  if (!transcript_.trouble) {
    transcript_.trouble = Errc::damaged_reply;
  }
  if (transcript_.copies.empty()) {
    transcript_.clean_start = false;
  } else {
    transcript_.copies.back().sound = false;
  }
}

void Listener::hear_late(const wire::Message& message) {
  if (carries_data(message)) {
    hear_damage();
  }
}

bool Listener::screen_complete() const {
  return open_ && wants_screens() && transcript_.copies.back().bytes.size() >= length_;
}

bool Listener::expects_more() const {
  const bool may_go_on = !wants_screens() && last_packet_.size() == wire::max_packet_size;
  return !transcript_.copies.empty() && (wants_all_screens() || wants_history() || may_go_on);
}

bool Listener::may_end_in_silence() const {
  return open_ && !wants_screens() && !wants_history();
}

Transcript Listener::finish() {
  close_copy();
  return std::move(transcript_);
}

void Listener::on(wire::AnnounceScreen announcement) {
  const auto* request = std::get_if<wire::RequestScreen>(&opening_);
  if (announcement.model != model_) {
    transcript_.other_model = true;
    hopeless_ = true;
  } else if (request != nullptr &&
             (wants_all_screens() || announcement.number == request->number)) {
    open_copy(announcement.number);
    length_ = announcement.length;
    complete_ = !wants_all_screens() && screen_complete();
  } else {
    hear_damage();
    close_copy();
  }
}

void Listener::on(wire::AnnounceData announcement) {
  if (opening_ == wire::Message{wire::RequestData{.type = announcement.type}}) {
    open_copy(0);
  } else {
    hear_damage();
    close_copy();
  }
}

void Listener::on(const wire::Packet& packet) {
  if (!open_) {
    hear_damage();
    return;
  }
  if (!fits(packet.bytes)) {
    hear_damage();
    close_copy();
    return;
  }
  Copy& copy = transcript_.copies.back();
  const std::size_t kept = wants_history() ? record_size : packet.bytes.size();
  copy.bytes.insert(copy.bytes.end(), packet.bytes.data(), packet.bytes.data() + kept);
  copy.doubtful = copy.doubtful || (!wants_screens() && packet.bytes == last_packet_);
  last_packet_ = packet.bytes;
  complete_ = !wants_all_screens() && screen_complete();
}

// A `y` with nothing before it may be left over from the last exchange, so it ends nothing.
void Listener::on(wire::End /*end*/) {
  close_copy();
  transcript_.ended = true;
  complete_ = !transcript_.copies.empty();
}

void Listener::on(wire::Refusal refusal) {
  transcript_.refusal = refusal.reason;
  // Before an answer, a command error may be left over too. Inside one, these concern only a `}`.
  const bool damaged_ack = refusal.reason == TerminalError::checksum_mismatch && open_;
  hopeless_ = !is_command_error(refusal.reason) && !damaged_ack;
  if (hopeless_ && open_) {
    transcript_.copies.back().sound = false;
  }
}

void Listener::hear_echo() {
  transcript_.trouble = Errc::echo;
  hopeless_ = true;
  hear_damage();
}

void Listener::open_copy(int number) {
  close_copy();
  transcript_.copies.push_back({.number = number});
  transcript_.ended = false;
  transcript_.refusal.clear();
  last_packet_.clear();
  open_ = true;
}

void Listener::close_copy() {
  if (!open_) {
    return;
  }
  Copy& copy = transcript_.copies.back();
  if (!wants_screens()) {
    copy.doubtful =
        copy.doubtful || last_packet_.empty() || last_packet_.size() == wire::max_packet_size;
  } else if (screen_complete()) {
    copy.bytes.resize(length_);
  } else {
    hear_damage();
  }
  open_ = false;
}

bool Listener::fits(const Bytes& packet) const {
  const std::size_t held = transcript_.copies.back().bytes.size();
  const std::size_t total = held + packet.size();
  if (wants_history()) {
    return padded_size(packet.size()) == padded_size(record_size) && total <= max_item_size;
  }
  if (held != padded_size(held)) {
    return false;  // Only the last packet may be odd.
  }
  if (!wants_screens()) {
    return padded_size(total) <= max_item_size;
  }
  return total <= length_ || (total == padded_size(length_) && packet.back() == 0);
}

bool Listener::wants_screens() const {
  return std::holds_alternative<wire::RequestScreen>(opening_);
}

bool Listener::wants_all_screens() const {
  return wants_screens() && std::get<wire::RequestScreen>(opening_).number == wire::all_screens;
}

bool Listener::wants_history() const {
  const auto* request = std::get_if<wire::RequestData>(&opening_);
  return request != nullptr && !item_kind(request->type);
}

}  // namespace ptlink::transfer
