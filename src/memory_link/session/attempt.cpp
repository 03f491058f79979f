#include "memory_link/session/attempt.hpp"

namespace ptlink::session {
namespace {

// The one `ER` of an attempt that met no other trouble.
std::optional<TerminalError> sole_refusal(const Attempt& attempt) {
  const bool sole = attempt.refusals == 1 && !attempt.timed_out && !attempt.damaged;
  return sole ? attempt.refusal : std::nullopt;
}

// Noise on the line can also make the terminal send `ER`. So a checksum error proves that our
// command did not run only if its acknowledgement is missing too, or `MC` left the terminal in RUN.
bool provably_did_not_run(const Attempt& attempt, const MemoryLinkJob& job,
                          const Circumstances& circumstances) {
  const std::optional<TerminalError> refusal = sole_refusal(attempt);
  if (!refusal || circumstances.shared) {
    return false;
  }
  const bool witnessed = circumstances.response == ResponseSwitch::on || job.enters_transmit_mode();
  return is_final(*refusal) || (witnessed && refusal == TerminalError::checksum_mismatch);
}

Finding weigh_silence(bool once_only, const MemoryLinkJob& job, ResponseSwitch response) {
  if (response == ResponseSwitch::on) {
    return once_only ? Finding::unknown : Finding::ack_missing;
  }
  // After `MC`, the fence should have gone unanswered.
  return once_only && job.enters_transmit_mode() ? Finding::unknown : Finding::unacknowledged;
}

}  // namespace

bool is_final(TerminalError refusal) {
  switch (refusal) {
    case TerminalError::unknown_command:
    case TerminalError::wrong_length:
    case TerminalError::illegal_mode:
    case TerminalError::bad_format:
    case TerminalError::nothing_to_repeat:
    case TerminalError::checksum_mismatch:
    case TerminalError::line_error:
    case TerminalError::byte_gap:
      return false;
    default:
      return true;
  }
}

void Attempt::add_refusal(TerminalError code) {
  if (!refusal || !is_final(*refusal)) {
    refusal = code;
  }
  ++refusals;
}

bool Attempt::has_two_answers() const {
  return acknowledged && refusal && is_final(*refusal);
}

Finding weigh(const Attempt& attempt, const MemoryLinkJob& job,
              const Circumstances& circumstances) {
  const bool once_only = job.once_only() && attempt.kind == Attempt::Kind::step;
  const bool untroubled = !attempt.timed_out && !attempt.damaged && !attempt.refusal;
  const bool trusted = attempt.acknowledged && (untroubled || !circumstances.shared);
  if (trusted || attempt.kind == Attempt::Kind::fence_only) {
    return Finding::done;
  }
  if (untroubled && job.step().role == Step::Role::change) {
    return weigh_silence(once_only, job, circumstances.response);
  }
  if (once_only && !provably_did_not_run(attempt, job, circumstances)) {
    return Finding::unknown;
  }
  if (attempt.refusal && is_final(*attempt.refusal) && !attempt.acknowledged) {
    const bool small_table = attempt.refusal == TerminalError::out_of_range && job.step().optional;
    return small_table ? Finding::done : Finding::refused;
  }
  // Only a write can show that the line is not shared after all, and that may be waiting for a
  // ping.
  const bool is_ours = !circumstances.shared || job.is_ping();
  if (sole_refusal(attempt) == TerminalError::unknown_command && is_ours) {
    return Finding::not_understood;
  }
  return attempt.timed_out || attempt.wants_second_copy ? Finding::send_again : Finding::failed;
}

}  // namespace ptlink::session
