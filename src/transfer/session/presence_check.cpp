#include "transfer/session/presence_check.hpp"

#include <utility>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

#include "transfer/codec/layout.hpp"

namespace ptlink::transfer {
namespace {

constexpr int signs_needed = 4;

}  // namespace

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
