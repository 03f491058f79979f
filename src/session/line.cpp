#include "session/line.hpp"

#include <utility>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

namespace ptlink::session {
namespace {

using std::chrono::milliseconds;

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

Line::Line(const SerialSettings& serial, LinkOptions options)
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

void Line::send(std::string_view frame) {
  output_ += frame;
  ++counters_.frames_sent;
  counters_.bytes_sent += frame.size();
  if (options_.gap > milliseconds{0}) {
    ready_at_ = now_ + wire_time(frame.size()) + options_.gap;
  }
  trace(TraceRecord::Kind::sent, frame);
}

void Line::answered() {
  if (options_.gap > milliseconds{0}) {
    ready_at_ = now_ + options_.gap;
  }
}

Duration Line::wire_time(std::size_t bytes) const {
  return ptlink::wire_time(serial_, bytes);
}

TimePoint Line::deadline_for(std::size_t bytes) const {
  return now_ + wire_time(bytes) + options_.timeout;
}

void Line::received(std::string_view frame) {
  ++counters_.frames_received;
  trace(TraceRecord::Kind::received, frame);
}

void Line::damaged(std::string_view bytes) {
  ++counters_.damaged_frames;
  trace(TraceRecord::Kind::damaged, bytes);
}

void Line::timed_out() {
  ++counters_.timeouts;
  note("timeout");
}

void Line::retrying(std::string_view reason) {
  ++counters_.retries;
  note(fmt::format("trying again: {}", reason));
}

void Line::note(std::string_view remark) const {
  trace(TraceRecord::Kind::note, remark);
}

void Line::trace(TraceRecord::Kind kind, std::string_view bytes) const {
  if (options_.trace) {
    options_.trace({.kind = kind, .time = now_, .bytes = bytes});
  }
}

}  // namespace ptlink::session
