#include "session/attempt.hpp"

namespace ptlink::session {
namespace {

// Our requests are legal, so the other documented codes can only come from damage on the way.
bool is_final(TerminalError refusal) {
  switch (refusal) {
    case TerminalError::unknown_command:
    case TerminalError::wrong_length:
    case TerminalError::illegal_mode:
    case TerminalError::bad_format:
    case TerminalError::nothing_to_repeat:
    case TerminalError::checksum_mismatch:
    case TerminalError::line_error:
      return false;
    default:
      return true;
  }
}

// Noise can draw an `ER` too, so even a checksum error needs a second witness: an acknowledgement
// that was due and is missing, or a terminal that is still in RUN.
bool provably_did_not_run(const Attempt& attempt, const Job& job, ResponseSwitch response) {
  if (attempt.timed_out || attempt.damaged || attempt.refusals != 1) {
    return false;
  }
  const bool witnessed = response == ResponseSwitch::on || job.enters_transmit_mode();
  return is_final(*attempt.refusal) ||
         (witnessed && attempt.refusal == TerminalError::checksum_mismatch);
}

}  // namespace

Finding weigh(const Attempt& attempt, const Job& job, ResponseSwitch response) {
  const bool once_only = job.once_only() && !attempt.probe;
  const bool silent = !attempt.timed_out && !attempt.damaged && !attempt.refusal;
  if (silent && job.step().role == Step::Role::change) {
    // After `MC`, the fence should have gone unanswered.
    return once_only && job.enters_transmit_mode() ? Finding::unknown : Finding::unacknowledged;
  }
  if (once_only && !provably_did_not_run(attempt, job, response)) {
    return Finding::unknown;
  }
  if (attempt.refusal == TerminalError::out_of_range && job.step().optional) {
    return Finding::small_table;
  }
  if (attempt.refusal && is_final(*attempt.refusal)) {
    return Finding::refused;
  }
  return attempt.timed_out || attempt.wants_second_copy ? Finding::send_again : Finding::failed;
}

}  // namespace ptlink::session
