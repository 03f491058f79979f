#include "memory_link/session/diagnosis.hpp"

#include <string>

#include <fmt/format.h>

#include "memory_link/codec/model_traits.hpp"

namespace ptlink::session {
namespace {

Error explain_refusal(TerminalError refusal, std::string_view settings) {
  switch (refusal) {
    case TerminalError::out_of_range:
      return with_advice(refusal, "the table sizes that the screen data sets, and the model");
    case TerminalError::checksum_mismatch:
      return with_advice(refusal, "the line for noise; transmit mode is also refused so on port B");
    case TerminalError::line_error:
      return with_advice(refusal, fmt::format("{} and the cable", settings));
    case TerminalError::byte_gap:
      return with_advice(refusal, "the flow control, and for a gateway or adapter that pauses");
    default:
      return with_advice(refusal, "the model and, for a string, its length and coding");
  }
}

}  // namespace

Error diagnose(const Symptoms& symptoms, const SerialSettings& serial) {
  const std::string settings = fmt::format("the line settings ({})", to_string(serial));
  if (symptoms.refusal) {
    return explain_refusal(*symptoms.refusal, settings);
  }
  if (symptoms.damage) {
    return with_advice(
        Errc::damaged_reply,
        fmt::format("{}, the cable and its shield, and the string coding", settings));
  }
  if (symptoms.sound_frame) {
    return with_advice(Errc::no_answer,
                       "the timeout, the Response switch and the pause between frames (--gap, "
                       "link.gap), since the terminal is not silent");
  }
  if (symptoms.echo) {
    return with_advice(Errc::echo, "for a loopback plug, a shorted cable or a two-wire adapter");
  }
  return with_advice(
      Errc::no_answer,
      fmt::format(
          "{}, that the terminal is in RUN mode and set to memory link, and "
          "the cable (its ground is pin 9){}",
          settings,
          symptoms.follows_write ? "; a terminal that is busy after a write needs --gap" : ""));
}

Error wrong_dialect(TerminalError refusal, Model model) {
  const std::string advice = fmt::format(
      "the model: an {} takes the address of our first read, so this is probably an {}. Nothing "
      "was written",
      to_string(model), traits_of(model).wire.other_dialect);
  // With the terminal's own code, a caller would blame the address of its command.
  return Error{Errc::wrong_model, with_advice(refusal, advice).what()};
}

Error not_in_run_mode() {
  return Error{Errc::no_answer,
               "no answer, although the terminal answers reads; check that it is in RUN mode"};
}

Error blame_another_host(const Error& cause) {
  return Error{cause.code(),
               fmt::format("{}. Replies to another host's requests arrive here too; let only one "
                           "client use the gateway",
                           cause.what())};
}

Error outcome_unknown(const Error& cause) {
  return Error{Errc::outcome_unknown,
               fmt::format("outcome unknown: it may or may not have run, so look before you repeat "
                           "it. Cause: {}",
                           cause.what())};
}

}  // namespace ptlink::session
