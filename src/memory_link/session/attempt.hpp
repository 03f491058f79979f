#pragma once

#include <optional>

#include <ptlink/protocol/error.hpp>
#include <ptlink/session/options.hpp>

#include "link/session/time.hpp"
#include "memory_link/session/job.hpp"

namespace ptlink::session {

/// The evidence about a request that has been sent, and is not yet settled.
struct Attempt {
  enum class Kind {
    step,        ///< The job's own request.
    probe,       ///< A harmless write that only tests the Response switch.
    fence_only,  ///< A fence in place of a ping, for a terminal that has none.
  };

  Kind kind = Kind::step;
  bool fenced = false;  ///< A fence follows it in any case, and not only after a doubt.
  bool acknowledged = false;
  bool timed_out = false;
  bool damaged = false;
  bool wants_second_copy = false;
  bool stop_came_last = false;  ///< The last thing heard may say that the terminal left RUN.
  int refusals = 0;
  std::optional<TerminalError> refusal{};
  std::optional<TimePoint> answer_due{};  ///< Unset once some of an answer has come.

  void add_refusal(TerminalError code);
  /// One request cannot draw both an acknowledgement and a true refusal.
  [[nodiscard]] bool has_two_answers() const;
};

/// What is known of the terminal and the line.
struct Circumstances {
  ResponseSwitch response = ResponseSwitch::detect;
  bool shared = false;  ///< Another host's acknowledgements and refusals may arrive too.
};

/// What the evidence proves once the fence behind the request is answered.
enum class Finding {
  done,
  unacknowledged,  ///< A write drew nothing at all: Response is off, or a frame vanished.
  ack_missing,     ///< The same with Response on: it vanished, or the switch was changed.
  unknown,         ///< It must not run twice, and may have run.
  not_understood,  ///< It drew `ER 01`: the terminal lacks the command, or it was damaged.
  refused,
  failed,     ///< It costs a try.
  send_again  ///< The try has been paid for, or was no failure.
};

Finding weigh(const Attempt& attempt, const MemoryLinkJob& job, const Circumstances& circumstances);

/// Whether a legal request can draw this code even on a clean line, so that trying again is futile.
bool is_final(TerminalError refusal);

}  // namespace ptlink::session
