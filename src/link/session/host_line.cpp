#include "link/session/host_line.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/text.hpp>

namespace ptlink::session {
namespace {

using std::chrono::milliseconds;

// How long a gateway may take to start sending what it has acknowledged.
constexpr milliseconds gateway_latency{100};
// A user who allows a long timeout does not mean to wait as long for the port to close.
constexpr milliseconds max_wait_at_close{1000};
constexpr std::size_t max_last_words = 200;

void check_time(std::string_view name, milliseconds time, milliseconds least) {
  if (time < least || time > std::chrono::days{1}) {
    throw Error{Errc::invalid_argument,
                fmt::format("the {} must be between {} ms and a day, not {} ms", name,
                            least.count(), time.count())};
  }
}

void check_count(std::string_view name, int count, int least) {
  if (count < least) {
    throw Error{Errc::invalid_argument,
                fmt::format("{} must be at least {}, not {}", name, least, count)};
  }
}

}  // namespace

HostLine::HostLine(const SerialSettings& serial, LinkOptions options)
    : serial_{serial}, options_{std::move(options)} {
  check(serial_);
  check_time("timeout", options_.timeout, milliseconds{1});
  check_time("gap", options_.gap, milliseconds{0});
  check_time("heartbeat", options_.heartbeat, milliseconds{0});
  check_time("reconnect delay", options_.reconnect_delay, milliseconds{1});
  check_time("longest reconnect delay", options_.max_reconnect_delay, milliseconds{1});
  check_count("retries", options_.retries, 0);
  check_count("max_commands", options_.max_commands, 1);
  check_count("max_events", options_.max_events, 1);
}

void HostLine::send(std::string_view frame) {
  output_ += frame;
  ++counters_.frames_sent;
  counters_.bytes_sent += frame.size();
  leaves_by(std::max(sent_by_, now_) + wire_time(frame.size()));
  if (options_.gap > milliseconds{0}) {
    ready_at_ = now_ + wire_time(frame.size()) + options_.gap;
  }
  trace(TraceRecord::Kind::sent, frame);
}

void HostLine::still_holding(std::size_t bytes) {
  leaves_by(std::max(sent_by_, now_ + wire_time(bytes)));
}

void HostLine::leaves_by(TimePoint time) {
  sent_by_ = time;
  if (remote_) {
    hold_port_until(time + gateway_latency);
  }
}

void HostLine::answered() {
  if (options_.gap > milliseconds{0}) {
    ready_at_ = now_ + options_.gap;
  }
}

void HostLine::expect_answer(std::size_t bytes) {
  hold_port_until(sent_by_ + wire_time(bytes) + std::min(options_.timeout, max_wait_at_close));
}

void HostLine::hold_port_until(TimePoint time) {
  held_until_ = std::max(held_until_, time);
}

void HostLine::release_port() {
  sent_by_ = now_;
  held_until_ = TimePoint::min();
}

void HostLine::opened() {
  release_port();
  gateway_ = GatewayFilter{remote_};
  device_heard_ = false;
  last_words_.clear();
}

std::string_view HostLine::accept(std::string_view bytes) {
  counters_.bytes_received += bytes.size();
  const bool spoke_telnet = speaks_telnet();
  bytes = gateway_.pass(bytes);
  counters_.telnet_commands += gateway_.take_command_count();
  if (speaks_telnet() && !spoke_telnet) {
    note("the gateway speaks Telnet");
  }
  collect_greeting();
  if (!device_heard_) {
    remember_words(bytes);
  }
  return bytes;
}

std::string HostLine::last_words() {
  gateway_.end_greeting();
  collect_greeting();
  constexpr std::string_view blanks = " \t\r\n";
  std::string_view words = last_words_;
  words.remove_prefix(std::min(words.find_first_not_of(blanks), words.size()));
  return escape_bytes(words.substr(0, words.find_last_not_of(blanks) + 1));
}

void HostLine::collect_greeting() {
  if (const std::string text = gateway_.take_greeting(); !text.empty()) {
    note(fmt::format("text before the first frame: {}", escape_bytes(text)));
    remember_words(text);
  }
}

void HostLine::remember_words(std::string_view text) {
  last_words_ += text.substr(text.size() - std::min(text.size(), max_last_words));
  last_words_.erase(0, last_words_.size() - std::min(last_words_.size(), max_last_words));
}

Duration HostLine::wire_time(std::size_t bytes) const {
  return ptlink::wire_time(serial_, bytes);
}

TimePoint HostLine::deadline_for(std::size_t bytes) const {
  return now_ + wire_time(bytes) + options_.timeout;
}

void HostLine::received(std::string_view frame) {
  ++counters_.frames_received;
  device_heard_ = true;
  last_words_.clear();
  trace(TraceRecord::Kind::received, frame);
}

void HostLine::damaged(std::string_view bytes) {
  ++counters_.damaged_frames;
  if (device_heard_ && is_message(bytes)) {
    remember_words(bytes);
  }
  trace(TraceRecord::Kind::damaged, bytes);
}

void HostLine::timed_out() {
  ++counters_.timeouts;
  gateway_.end_greeting();
  collect_greeting();
  note("timeout");
}

void HostLine::retrying(std::string_view reason) {
  ++counters_.retries;
  note(fmt::format("trying again: {}", reason));
}

void HostLine::note(std::string_view remark) const {
  trace(TraceRecord::Kind::note, remark);
}

void HostLine::trace(TraceRecord::Kind kind, std::string_view bytes) const {
  if (options_.trace) {
    options_.trace({.kind = kind, .time = now_, .bytes = bytes});
  }
}

}  // namespace ptlink::session
