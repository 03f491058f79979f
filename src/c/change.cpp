#include "c/change.hpp"

#include "c/boundary.hpp"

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
    default:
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

int ptlink_change_name(const ptlink_change* change, char* buffer, size_t size) {
  return guarded([&] { TextOutput{buffer, size}.assign(change_of(change).name); });
}

int ptlink_change_cause(const ptlink_change* change, char* buffer, size_t size) {
  return guarded([&] { TextOutput{buffer, size}.assign(change_of(change).cause); });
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
