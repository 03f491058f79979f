#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include <ptlink/protocol/serial_settings.hpp>
#include <ptlink/session/link_options.hpp>

#include "link/session/gateway_filter.hpp"
#include "link/session/time.hpp"

namespace ptlink::session {

/// A session's end of the line: the bytes to send, their timing, the trace and the counters.
class HostLine {
 public:
  /// Throws `Error` if a setting is invalid.
  HostLine(const SerialSettings& serial, LinkOptions options);

  [[nodiscard]] const SerialSettings& serial() const { return serial_; }
  [[nodiscard]] const LinkOptions& options() const { return options_; }
  [[nodiscard]] const Counters& counters() const { return counters_; }
  Counters& counters() { return counters_; }

  // Time.

  [[nodiscard]] TimePoint now() const { return now_; }
  void set_now(TimePoint now) { now_ = now; }
  /// All the input up to now has been handed to the session.
  void listened_until_now() { listened_until_ = now_; }
  /// Whether an answer is too late for `deadline`. One that waits to be read is not.
  [[nodiscard]] bool has_passed(TimePoint deadline) const { return deadline <= listened_until_; }

  [[nodiscard]] Duration wire_time(std::size_t bytes) const;
  /// The deadline of an exchange that starts now and moves `bytes`, both directions counted.
  [[nodiscard]] TimePoint deadline_for(std::size_t bytes) const;

  // Sending.

  /// Appends one whole frame to the output.
  void send(std::string_view frame);
  /// What is still to be written. The writer erases what it has written.
  std::string& output() { return output_; }
  /// When all that was sent should have left the wire.
  [[nodiscard]] TimePoint sent_by() const { return sent_by_; }
  /// The writer still holds `bytes`, so they cannot leave the wire before their time from now.
  void still_holding(std::size_t bytes);

  /// When the gap allows the next frame.
  [[nodiscard]] TimePoint ready_at() const { return ready_at_; }
  /// Restarts the gap from now: an answer shows that the request has left.
  void answered();

  // Closing. A gateway may drop what it has yet to send, which leaves half a frame at the device,
  // and the next program to open the port should not get our answers.

  /// What was sent last draws an answer of up to `bytes`.
  void expect_answer(std::size_t bytes);
  void hold_port_until(TimePoint time);
  /// The device has answered what was sent last, so nothing is on its way.
  void release_port();
  /// When the port may be closed.
  [[nodiscard]] TimePoint held_until() const { return held_until_; }

  // The gateway, if there is one.

  [[nodiscard]] bool is_remote() const { return remote_; }
  void set_remote(bool remote) { remote_ = remote; }
  /// Starts afresh for a port that has just been opened.
  void opened();
  /// Counts `bytes`, and returns those that come from the device, valid until the next call.
  std::string_view accept(std::string_view bytes);
  [[nodiscard]] bool speaks_telnet() const { return gateway_.speaks_telnet(); }
  /// Whether a sound frame has come since the port was opened.
  [[nodiscard]] bool device_heard() const { return device_heard_; }
  /// The text that has come since the last sound frame, or all bytes before the first, escaped.
  std::string last_words();

  // Each of these counts and traces.
  void received(std::string_view frame);
  void damaged(std::string_view bytes);
  void timed_out();
  void retrying(std::string_view reason);
  void note(std::string_view remark) const;

 private:
  void leaves_by(TimePoint time);
  void collect_greeting();
  void remember_words(std::string_view text);
  void trace(TraceRecord::Kind kind, std::string_view bytes) const;

  SerialSettings serial_;
  LinkOptions options_;
  Counters counters_;
  TimePoint now_;
  TimePoint listened_until_ = TimePoint::min();

  std::string output_;
  TimePoint sent_by_;
  TimePoint ready_at_ = TimePoint::min();
  TimePoint held_until_ = TimePoint::min();

  bool remote_ = false;
  GatewayFilter gateway_{false};
  bool device_heard_ = false;
  std::string last_words_;
};

}  // namespace ptlink::session
