#pragma once

#include <optional>
#include <string_view>

#include <ptlink/protocol/error.hpp>

#include "link/session/host_line.hpp"
#include "link/session/time.hpp"

namespace ptlink::session {

/// What the code that does the I/O sees of a session: bytes and time in, bytes and a deadline out.
/// After each call it writes `line().output()`, and it calls `tick` at `deadline()`.
class Machine {
 public:
  virtual ~Machine() = default;

  /// The port is open, for the first time or again.
  virtual void opened(TimePoint now) = 0;
  /// A try to open the port has failed. Another follows.
  virtual void not_opened(const Error& cause, TimePoint now) = 0;
  /// The port is gone. `Errc::closed` means for good: the output is still written, and input is
  /// still taken until `line().held_until()`. After any other cause the output is discarded.
  virtual void closed(const Error& cause, TimePoint now) = 0;
  /// The port is being replaced after `gave_up`. Commands wait for `opened` or `closed`.
  virtual void suspended(TimePoint now) = 0;
  virtual void received(std::string_view bytes, TimePoint now) = 0;

  /// Does what is due, but declares no timeout: an answer may be waiting to be read.
  virtual void wake(TimePoint now) = 0;
  /// Does all that is due. All the input so far has been passed to `received`.
  virtual void tick(TimePoint now) = 0;

  [[nodiscard]] virtual std::optional<TimePoint> deadline() const = 0;
  /// Whether a request has met silence on all its tries since the device was last heard, or the
  /// port opened.
  [[nodiscard]] virtual bool gave_up() const = 0;
  /// What the last `LinkEvent` said, or true if there was none.
  [[nodiscard]] virtual bool link_up() const = 0;

  virtual HostLine& line() = 0;
};

}  // namespace ptlink::session
