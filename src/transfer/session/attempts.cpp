#include "transfer/session/attempts.hpp"

#include <utility>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

#include "transfer/codec/layout.hpp"

namespace ptlink::transfer {
namespace {

constexpr std::int64_t restarts_per_retry = 4;

}  // namespace

void Context::observe(const Transcript& transcript) {
  const bool has_copies = !transcript.copies.empty();
  habits.answered = habits.answered || has_copies || transcript.acknowledged;
  model_proven = model_proven || (has_copies && transcript.copies.front().number != 0);
  troubled = troubled || transcript.trouble;
}

void Context::assume_from_silence(std::string_view claim) const {
  const std::chrono::duration<double> wait = patience_of(options);
  assume(fmt::format("after {:g} s of silence", wait.count()), claim);
}

void Context::assume(std::string_view ground, std::string_view claim) const {
  const std::string sentence = fmt::format("Assumed {}: {}.", ground, claim);
  line.note(sentence);
  if (options.assumed) {
    options.assumed(sentence);
  }
}

Attempts::Attempts(Context& context, std::string action)
    : context_{context}, action_{std::move(action)} {}

// A terminal that has never answered is probably not there, so only the last try waits long for it.
ExchangePlan Attempts::pace(ExchangePlan plan) const {
  plan.rest = met_silence_ ? Rest::longer : Rest::usual;
  plan.patient = context_.habits.answered || failures_ == max_failures();
  return plan;
}

void Attempts::observe(const Transcript& transcript) {
  if (std::exchange(met_silence_, is_silence(transcript)) && !met_silence_) {
    context_.habits.lengthen_rest();
  }
}

std::int64_t Attempts::max_failures() const {
  return context_.options.link.retries * (context_.habits.answered ? restarts_per_retry : 1);
}

void Attempts::fail(std::error_code cause) {
  context_.troubled = true;
  ++failures_;
  if (failures_ > max_failures()) {
    give_up(cause, fmt::format("{} after {} {}; {}", cause.message(), failures_,
                               failures_ == 1 ? "try" : "tries", advice(cause)));
  }
  context_.line.retrying(fmt::format("{}: {}", action_, cause.message()));
}

void Attempts::fail(const Transcript& transcript) {
  if (transcript.refusal) {
    fail(transcript.refusal);
  } else if (transcript.trouble) {
    fail(transcript.trouble);
  } else {
    fail(is_silence(transcript) ? Errc::no_answer : Errc::damaged_reply);
  }
}

void Attempts::check_model(const Transcript& transcript) const {
  if (transcript.other_model) {
    const Model model = context_.options.model;
    give_up(Errc::invalid_value,
            fmt::format("the terminal answers as an {}, not an {}; set the model to match",
                        to_string(other_than(model)), to_string(model)));
  }
}

void Attempts::check_fatal(const Transcript& transcript) const {
  check_model(transcript);
  if (transcript.refusal == TerminalError::memory_full ||
      transcript.refusal == TerminalError::memory_fault) {
    give_up(transcript.refusal, transcript.refusal.message());
  }
}

void Attempts::give_up(std::error_code cause, std::string_view detail) const {
  throw Error{cause, fmt::format("{}: {}", action_, detail)};
}

std::string Attempts::advice(std::error_code cause) const {
  if (cause == Errc::echo) {
    return "check for a loopback plug or an adapter that echoes";
  }
  if (is_command_error(cause) && context_.habits.answered) {
    return "the terminal answers other requests, so it may not support this one";
  }
  if (cause == Errc::verify_failed) {
    return "check the cable, and that nobody operates the terminal";
  }
  return fmt::format(
      "check that the terminal is an {} in RUN mode, the line settings ({}) and the "
      "cable",
      to_string(context_.options.model), to_string(context_.options.serial));
}

}  // namespace ptlink::transfer
