#pragma once

#include <optional>

#include <ptlink/protocol/error.hpp>
#include <ptlink/session/options.hpp>

#include "session/job.hpp"

namespace ptlink::session {

/// The evidence about a request that has been sent, and whose own reply has not come.
struct Attempt {
  bool probe = false;  ///< It only tests the Response switch.
  bool timed_out = false;
  bool damaged = false;
  bool wants_second_copy = false;
  bool stop_came_last = false;  ///< The last thing heard may say that the terminal left RUN.
  int refusals = 0;
  std::optional<TerminalError> refusal{};
};

/// What the evidence proves once the fence behind the request is answered.
enum class Finding {
  unacknowledged,  ///< A write drew nothing at all: Response is off, or a frame vanished.
  unknown,         ///< It must not run twice, and may have run.
  small_table,     ///< An optional step lies beyond the table.
  refused,
  failed,     ///< It costs a try.
  send_again  ///< The try has been paid for, or was no failure.
};

Finding weigh(const Attempt& attempt, const Job& job, ResponseSwitch response);

}  // namespace ptlink::session
