#include "transfer/session/presence_check.hpp"

#include <cstdint>
#include <utility>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

#include "transfer/codec/layout.hpp"

namespace ptlink::transfer {
namespace {

constexpr std::int64_t restarts_per_retry = 4;
constexpr int signs_needed = 4;

Model other_than(Model model) {
  return model == Model::nt20m ? Model::nt600m : Model::nt20m;
}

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

PresenceCheck::PresenceCheck(Context& context, wire::Message request, std::string item)
    : context_{context},
      request_{std::move(request)},
      item_{std::move(item)},
      attempts_{context, "reading " + item_} {}

ExchangePlan PresenceCheck::plan() const {
  ExchangePlan plan = attempts_.pace({.opening = request_, .progress = {.item = item_}});
  if (in_doubt()) {
    plan.rest = Rest::longer;
  }
  if (stage_ == Stage::probe_terminal) {
    plan.opening = wire::RequestData{.type = wire::DataType::system_memory};
    plan.glance = true;
  } else if (stage_ == Stage::probe_model) {
    plan.opening = wire::RequestScreen{.model = other_than(context_.options.model)};
    plan.patient = !model_probed_;
  } else if (!present_ && may_be_absent()) {
    plan.patient = plan.rest == Rest::longer && !waited_long_;
    if (plan.patient && silent_) {
      plan.rest = Rest::longest;
    }
  }
  return plan;
}

bool PresenceCheck::take(const Transcript& transcript) {
  attempts_.check_fatal(transcript);
  if (stage_ == Stage::probe_model) {
    model_probed_ = true;
    stage_ = Stage::ask;  // The other model would not have passed `check_fatal`.
  } else if (stage_ == Stage::probe_terminal) {
    take_probe(transcript);
  } else if (transcript.copies.empty()) {
    take_answer(transcript);
  } else {
    attempts_.observe(transcript);
    present_ = true;
    return true;
  }
  return false;
}

bool PresenceCheck::absent() const noexcept {
  const bool enough_signs = signs_of_absence_ >= signs_needed && (waited_long_ || !silent_);
  return !present_ && stage_ == Stage::ask && (end_frames_ >= end_frames_needed || enough_signs);
}

void PresenceCheck::declare_absence(std::string_view name) const {
  const std::string claim = fmt::format("the terminal has no {}", name);
  if (end_frames_ >= end_frames_needed) {
    if (!may_be_absent()) {
      context_.assume("from an empty answer", claim);
    }
  } else if (silent_) {
    context_.assume_from_silence(claim);
  } else {
    context_.assume("from a refusal (F1 or F2)", claim);
  }
}

// After a rest, neither a `y` left from before nor a terminal that is resuming RUN can mislead.
bool PresenceCheck::in_doubt() const {
  return !present_ && (stage_ != Stage::ask || end_frames_ + signs_of_absence_ > 0 || silent_);
}

void PresenceCheck::take_answer(const Transcript& transcript) {
  const bool silence = is_silence(transcript);
  waited_long_ = waited_long_ || (silence && plan().rest == Rest::longest);
  attempts_.observe(transcript);
  if (!present_ && denies(transcript) && transcript.ended) {
    ++end_frames_;
  } else if (!present_ && may_be_absent() && (denies(transcript) || silence)) {
    silent_ = silent_ || silence;
    stage_ = Stage::probe_terminal;
    probe_failed_ = false;
  } else {
    attempts_.fail(transcript);
  }
}

void PresenceCheck::take_probe(const Transcript& transcript) {
  if (transcript.copies.empty() && !(denies(transcript) && transcript.ended)) {
    probe_failed_ = true;
    attempts_.fail(transcript);
    return;
  }
  // If the line was bad a moment later, the silence before says nothing.
  if (probe_failed_) {
    waited_long_ = false;
  } else {
    ++signs_of_absence_;
  }
  const bool model_in_doubt =
      std::holds_alternative<wire::RequestScreen>(request_) && !context_.model_proven;
  stage_ = model_in_doubt && signs_of_absence_ > 1 ? Stage::probe_model : Stage::ask;
}

// Every terminal has system memory and tables.
bool PresenceCheck::may_be_absent() const {
  const auto* data = std::get_if<wire::RequestData>(&request_);
  return data == nullptr || (data->type != wire::DataType::system_memory &&
                             data->type != wire::DataType::memory_tables);
}

bool matches(const Copy& copy, const Item& item) {
  return copy.sound && copy.number == item.number && padded(copy.bytes) == padded(item.bytes);
}

wire::Message request_for(const Item& item, Model model) {
  if (item.kind == ItemKind::screen) {
    return wire::RequestScreen{.model = model, .number = item.number};
  }
  return wire::RequestData{.type = data_type(item.kind)};
}

}  // namespace ptlink::transfer
