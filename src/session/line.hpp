#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include <ptlink/protocol/serial_settings.hpp>
#include <ptlink/session/link_options.hpp>

#include "session/time.hpp"

namespace ptlink::session {

/// A session's end of the line: the bytes to send, their timing, the trace and the counters.
class Line {
 public:
  /// Throws `Error` if a setting is invalid.
  Line(const SerialSettings& serial, LinkOptions options);

  [[nodiscard]] const SerialSettings& serial() const { return serial_; }
  [[nodiscard]] const LinkOptions& options() const { return options_; }
  [[nodiscard]] const Counters& counters() const { return counters_; }
  Counters& counters() { return counters_; }

  [[nodiscard]] TimePoint now() const { return now_; }
  void set_now(TimePoint now) { now_ = now; }

  /// Appends one whole frame to the output.
  void send(std::string_view frame);
  /// What is still to be written. The writer erases what it has written.
  std::string& output() { return output_; }

  /// When the gap allows the next frame.
  [[nodiscard]] TimePoint ready_at() const { return ready_at_; }
  /// Restarts the gap from now: an answer shows that the request has left.
  void answered();

  /// Keeps a port that is being closed from other programs, while an answer may still come.
  void hold_port_until(TimePoint time) { held_until_ = time; }
  [[nodiscard]] TimePoint held_until() const { return held_until_; }

  [[nodiscard]] Duration wire_time(std::size_t bytes) const;
  /// The deadline of an exchange that starts now and moves `bytes`, both directions counted.
  [[nodiscard]] TimePoint deadline_for(std::size_t bytes) const;

  // Each of these counts and traces.
  void received(std::string_view frame);
  void damaged(std::string_view bytes);
  void timed_out();
  void retrying(std::string_view reason);
  void note(std::string_view remark) const;

 private:
  void trace(TraceRecord::Kind kind, std::string_view bytes) const;

  SerialSettings serial_;
  LinkOptions options_;
  Counters counters_;
  std::string output_;
  TimePoint now_;
  TimePoint held_until_;
  TimePoint ready_at_ = TimePoint::min();
};

}  // namespace ptlink::session
