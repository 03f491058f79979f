#include "hmi/core/faults.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include <fmt/format.h>

namespace ptlink::hmi {
namespace {

constexpr int failures_to_isolate = 2;
constexpr int failures_for_a_fault = 4;

}  // namespace

bool Faults::is_isolated(std::size_t slot) const {
  return record_of(slot).failures >= failures_to_isolate;
}

bool Faults::at_fault(std::size_t slot) const {
  return record_of(slot).fault.has_value();
}

bool Faults::rests(std::size_t slot) const {
  return record_of(slot).rests;
}

std::optional<Error> Faults::any_error() const {
  for (const auto& [slot, record] : records_) {
    if (record.fault) {
      return Error{record.fault->code(),
                   fmt::format("{}: {}", wiring_.name(slot), record.fault->what())};
    }
  }
  return std::nullopt;
}

void Faults::count(std::size_t slot, const Error& error) {
  Record& record = records_[slot];
  record.failures = std::min(record.failures + 1, failures_for_a_fault);
  record.rests = record.failures == failures_for_a_fault;
  if (record.rests && !std::exchange(record.fault, error)) {
    const std::string name{wiring_.name(slot)};
    changes_.push({.kind = ChangeKind::fault, .name = name, .cause = error.what()});
  }
}

void Faults::clear(std::size_t slot) {
  if (at_fault(slot)) {
    changes_.push({.kind = ChangeKind::recovered, .name = std::string{wiring_.name(slot)}});
  }
  records_.erase(slot);
}

void Faults::forgive(std::size_t slot) {
  if (at_fault(slot)) {
    records_[slot].rests = false;
  } else {
    records_.erase(slot);
  }
}

void Faults::note_new_value(std::size_t slot) {
  if (at_fault(slot) && record_of(slot).fault->code() == Errc::verify_failed) {
    forgive(slot);
  }
}

std::optional<std::size_t> Faults::next_to_retry() {
  const auto is_resting = [](const auto& entry) {
    return entry.second.rests;
  };
  auto next = std::find_if(records_.upper_bound(last_retried_), records_.end(), is_resting);
  if (next == records_.end()) {
    next = std::ranges::find_if(records_, is_resting);
  }
  if (next == records_.end()) {
    return std::nullopt;
  }
  last_retried_ = next->first;
  return last_retried_;
}

const Faults::Record& Faults::record_of(std::size_t slot) const {
  static const Record sound;
  const auto found = records_.find(slot);
  return found != records_.end() ? found->second : sound;
}

}  // namespace ptlink::hmi
