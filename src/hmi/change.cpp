#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ptlink/hmi/change.hpp>

#include "base/strings.hpp"
#include "hmi/tags/tag_table.hpp"

namespace ptlink {
namespace {

bool concerns(const HmiChange& change, const TagRef& tag, TagRole role) {
  if (!change.tags) {
    return false;
  }
  const Tag& named = (*change.tags)[change.tags->find(tag, role)];
  return change.kind == HmiChange::Kind::tag && change.name == named.name;
}

}  // namespace

bool HmiChange::pressed(const TagRef& button) const {
  return concerns(*this, button, TagRole::button) && value.on();
}

bool HmiChange::released(const TagRef& button) const {
  return concerns(*this, button, TagRole::button) && !value.on();
}

bool HmiChange::entered(const TagRef& input) const {
  return concerns(*this, input, TagRole::input);
}

namespace detail {

template <std::same_as<TagValue> Value>
std::string text_of(Printing /*printing*/, const Value& value) {
  if (const std::optional<double> number = value.number()) {
    return fmt::format("{}", *number);
  }
  if (const std::optional<std::string> text = value.text()) {
    return "'" + printable(*text) + "'";
  }
  return value.known() ? fmt::format("{}", value.on()) : "unknown";
}

template std::string text_of(Printing printing, const TagValue& value);

std::string text_of(Printing /*printing*/, const HmiChange& change) {
  const std::string value = to_string(change.value);
  switch (change.kind) {
    case HmiChange::Kind::tag:
      return fmt::format("{} = {}", change.name, value);
    case HmiChange::Kind::rejected:
      return fmt::format("{}: {} rejected", change.name, value);
    case HmiChange::Kind::screen:
      return "screen " + value;
    case HmiChange::Kind::link:
      return change.value.on() ? "link up" : "link down: " + printable(change.cause);
    case HmiChange::Kind::fault:
      return fmt::format("{}: {}", change.name, printable(change.cause));
    case HmiChange::Kind::lost:
      return "changes lost";
    case HmiChange::Kind::late:
      return fmt::format("{}: a late press: {}", change.name, printable(change.cause));
    case HmiChange::Kind::restored:
      return fmt::format("restored{}{}: {}", change.inputs.empty() ? "" : " ",
                         fmt::join(change.inputs, ", "), printable(change.cause));
    case HmiChange::Kind::recovered:
      return change.name + " recovered";
    case HmiChange::Kind::warning:
      return "warning: " + printable(change.cause);
  }
  return "unknown change";
}

}  // namespace detail
}  // namespace ptlink
