#include "c/change.hpp"

#include <chrono>

#include <fmt/format.h>

#include "c/boundary.hpp"
#include "hmi/option_names.hpp"

using namespace ptlink;
using namespace ptlink::c;

namespace {

const HmiChange& change_of(const ptlink_change* change) {
  return required(change, "change").change;
}

int kind_number(HmiChange::Kind kind) {
  switch (kind) {
    case HmiChange::Kind::tag:
      return PTLINK_CHANGE_TAG;
    case HmiChange::Kind::rejected:
      return PTLINK_CHANGE_REJECTED;
    case HmiChange::Kind::screen:
      return PTLINK_CHANGE_SCREEN;
    case HmiChange::Kind::link:
      return PTLINK_CHANGE_LINK;
    case HmiChange::Kind::fault:
      return PTLINK_CHANGE_FAULT;
    case HmiChange::Kind::late:
      return PTLINK_CHANGE_LATE;
    case HmiChange::Kind::restored:
      return PTLINK_CHANGE_RESTORED;
    case HmiChange::Kind::recovered:
      return PTLINK_CHANGE_RECOVERED;
    case HmiChange::Kind::warning:
      return PTLINK_CHANGE_WARNING;
    case HmiChange::Kind::lost:
      break;
  }
  return PTLINK_CHANGE_LOST;
}

}  // namespace

void ptlink_change_free(ptlink_change* change) {
  delete change;
}

int ptlink_change_kind(const ptlink_change* change, int* kind) {
  return guarded([&] {
    int& result = cleared(kind, "kind");
    result = kind_number(change_of(change).kind);
  });
}

int ptlink_change_time(const ptlink_change* change, int64_t* time_ms) {
  return guarded([&] {
    int64_t& result = cleared(time_ms, "time_ms");
    const auto time = std::chrono::floor<std::chrono::milliseconds>(change_of(change).time);
    result = time.time_since_epoch().count();
  });
}

int ptlink_change_name(const ptlink_change* change, char* buffer, size_t size) {
  return guarded([&] { TextOutput{buffer, size}.assign(change_of(change).name); });
}

int ptlink_change_cause(const ptlink_change* change, char* buffer, size_t size) {
  return guarded([&] { TextOutput{buffer, size}.assign(change_of(change).cause); });
}

int ptlink_change_origin(const ptlink_change* change, char* buffer, size_t size) {
  return guarded([&] { TextOutput{buffer, size}.assign(origin_name(change_of(change).origin)); });
}

int ptlink_change_reason(const ptlink_change* change, char* buffer, size_t size) {
  return guarded([&] { TextOutput{buffer, size}.assign(change_of(change).reason); });
}

int ptlink_change_input_count(const ptlink_change* change, size_t* count) {
  return guarded([&] {
    size_t& result = cleared(count, "count");
    result = change_of(change).inputs.size();
  });
}

int ptlink_change_input(const ptlink_change* change, size_t index, char* buffer, size_t size) {
  return guarded([&] {
    const TextOutput output{buffer, size};
    const std::vector<std::string>& inputs = change_of(change).inputs;
    if (index >= inputs.size()) {
      throw input_error(fmt::format("there is no input {}; there are {}", index, inputs.size()));
    }
    output.assign(inputs[index]);
  });
}

int ptlink_change_number(const ptlink_change* change, double* number) {
  return guarded([&] {
    double& result = cleared(number, "number");
    result = number_in(change_of(change).value, "the change");
  });
}

int ptlink_change_text(const ptlink_change* change, char* buffer, size_t size) {
  return guarded([&] {
    TextOutput{buffer, size}.assign(text_in(change_of(change).value, "the change"));
  });
}

int ptlink_change_pressed(const ptlink_change* change, const char* button, int* pressed) {
  return guarded([&] {
    int& result = cleared(pressed, "pressed");
    result = change_of(change).pressed(required_text(button, "button")) ? 1 : 0;
  });
}
