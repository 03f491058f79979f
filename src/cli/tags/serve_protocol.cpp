#include "cli/tags/serve_protocol.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "base/strings.hpp"
#include "cli/core/json_input.hpp"
#include "cli/nt/panel_terms.hpp"
#include "cli/tags/tag_values.hpp"
#include "hmi/option_names.hpp"

namespace ptlink::cli {
namespace {

using JsonKind = JsonInput::Kind;

constexpr std::chrono::milliseconds default_sync_timeout = std::chrono::seconds{10};
constexpr std::chrono::milliseconds longest_sync_timeout = std::chrono::days{1};

const JsonInput* find_member(const JsonInput& object, std::string_view key) {
  const auto found = std::ranges::find(object.items, key, &JsonInput::key);
  return found == object.items.end() ? nullptr : &*found;
}

void check_distinct_keys(const JsonInput& object) {
  std::set<std::string_view> keys;
  for (const JsonInput& member : object.items) {
    if (!keys.insert(member.key).second) {
      throw BadInput{quote(member.key) + " is given twice"};
    }
  }
}

void require_form(bool right, const JsonInput& member, std::string_view form) {
  if (!right) {
    throw BadInput{fmt::format("{} takes {}", quote(member.key), form)};
  }
}

// Some languages write every number with a fraction, so 2.0 counts.
int whole_number_of(const JsonInput& member, std::int64_t min, std::int64_t max) {
  const double number = member.number;
  require_form(member.kind == JsonKind::number && number >= static_cast<double>(min) &&
                   number <= static_cast<double>(max) && number == static_cast<int>(number),
               member, fmt::format("a whole number from {} to {}", min, max));
  return static_cast<int>(number);
}

TagValue tag_value_of(const JsonInput& member) {
  if (member.kind == JsonKind::boolean) {
    return member.on;
  }
  if (member.kind == JsonKind::number) {
    return member.number;
  }
  require_form(member.kind == JsonKind::string, member, "a number, a string, true or false");
  return member.text;
}

void set_requested(BasicHmi& hmi, const JsonInput& member) {
  require_form(member.kind == JsonKind::object, member, "an object of names and values");
  check_distinct_keys(member);
  std::vector<std::pair<TagRef, TagValue>> values;
  values.reserve(member.items.size());
  for (const JsonInput& item : member.items) {
    values.emplace_back(item.key, tag_value_of(item));
  }
  hmi.set_all(values);
}

Json get_all(const BasicHmi& hmi) {
  Json values = Json::object({});
  for (const Tag& tag : hmi.tags()) {
    values.add(tag.name, to_json(hmi.get(tag.name)));
  }
  return values;
}

Json get_requested(const BasicHmi& hmi, const JsonInput& member) {
  constexpr std::string_view form = "an array of names, or \"all\"";
  if (member.kind == JsonKind::string && member.text == "all") {
    return get_all(hmi);
  }
  require_form(member.kind == JsonKind::array, member, form);
  Json values = Json::object({});
  std::set<std::string_view> seen;
  for (const JsonInput& name : member.items) {
    require_form(name.kind == JsonKind::string, member, form);
    if (seen.insert(name.text).second) {
      values.add(name.text, to_json(hmi.get(name.text)));
    }
  }
  return values;
}

Json stats_of(const BasicHmi& hmi) {
  Json stats = Json::object({});
  for (const auto& [name, value] : named_stats(hmi.stats())) {
    stats.add(name, to_json(value));
  }
  return stats;
}

// The one member that says what to do.
const JsonInput& find_verb(const JsonInput& request) {
  constexpr std::string_view rule = "a request has one of set, get, screen, buzzer, sync and stats";
  static const std::set<std::string_view> verbs{"set", "get", "screen", "buzzer", "sync", "stats"};
  check_distinct_keys(request);
  std::vector<const JsonInput*> found;
  for (const JsonInput& member : request.items) {
    if (verbs.contains(member.key)) {
      found.push_back(&member);
    } else if (member.key == "timeout") {
      if (find_member(request, "sync") == nullptr) {
        throw BadInput{"'timeout' goes with 'sync' only"};
      }
    } else if (member.key != "id") {
      throw BadInput{fmt::format("unknown key {}; {}", quote(member.key), rule)};
    }
  }
  if (found.size() != 1) {
    throw BadInput{fmt::format("{}, not {}", rule, found.empty() ? "none" : "several")};
  }
  return *found.front();
}

Json carry_out(const RequestTarget& target, const JsonInput& request) {
  const JsonInput& verb = find_verb(request);
  Json answer = Json::object({{"ok", true}});
  if (verb.key == "get") {
    return answer.add("values", get_requested(target.hmi, verb));
  }
  if (verb.key == "stats") {
    require_form(verb.on, verb, "true");
    return answer.add("stats", stats_of(target.hmi));
  }
  if (verb.key == "sync") {
    require_form(verb.on, verb, "true");
    const JsonInput* const timeout = find_member(request, "timeout");
    target.sync(timeout == nullptr ? default_sync_timeout
                                   : std::chrono::milliseconds{whole_number_of(
                                         *timeout, 0, longest_sync_timeout.count())});
    return answer;
  }
  if (verb.key == "set") {
    set_requested(target.hmi, verb);
  } else if (verb.key == "screen") {
    target.hmi.show_screen(whole_number_of(verb, target.first_screen, max_screen));
  } else {
    require_form(verb.kind == JsonKind::string, verb, "a string, such as \"short\"");
    target.hmi.set_buzzer(explain_as("buzzer", [&] { return buzzer_choices().parse(verb.text); }));
  }
  target.changed();
  return answer;
}

// Nothing for a blank line.
std::optional<JsonInput> parse_request(std::string_view line) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  if (line.size() > max_request_size) {
    throw BadInput{fmt::format("the line is longer than the limit of {} bytes", max_request_size)};
  }
  if (trim(line.substr(line.starts_with(byte_order_mark) ? byte_order_mark.size() : 0)).empty()) {
    return std::nullopt;
  }
  JsonInput request = parse_json(line);
  if (request.kind != JsonKind::object) {
    throw BadInput{"a request is a JSON object"};
  }
  return request;
}

// What belongs to its kind.
Json event_of(const HmiChange& change) {
  const Json value = to_json(change.value);
  switch (change.kind) {
    case HmiChange::Kind::tag:
      return Json::object({{"event", "tag"}, {"name", change.name}, {"value", value}});
    case HmiChange::Kind::rejected:
      return Json::object({{"event", "rejected"}, {"name", change.name}, {"value", value}});
    case HmiChange::Kind::screen:
      return Json::object({{"event", "screen"}, {"screen", value}});
    case HmiChange::Kind::link: {
      Json event = Json::object({{"event", "link"}, {"up", change.value.on()}});
      return change.value.on() ? event : event.add("cause", change.cause);
    }
    case HmiChange::Kind::fault:
      return Json::object({{"event", "fault"}, {"name", change.name}, {"cause", change.cause}});
    case HmiChange::Kind::late:
      return Json::object({{"event", "late"}, {"name", change.name}, {"cause", change.cause}});
    case HmiChange::Kind::restored:
      return Json::object(
          {{"event", "restored"}, {"inputs", change.inputs}, {"cause", change.cause}});
    case HmiChange::Kind::recovered:
      return Json::object({{"event", "recovered"}, {"name", change.name}});
    case HmiChange::Kind::warning:
      return Json::object({{"event", "warning"}, {"cause", change.cause}});
    case HmiChange::Kind::lost:
      break;
  }
  return Json::object({{"event", "lost"}});
}

// As in "2027-01-31T08:15:00.250Z".
std::string utc_text(std::chrono::system_clock::time_point time) {
  const auto midnight = std::chrono::floor<std::chrono::days>(time);
  const std::chrono::year_month_day date{midnight};
  const std::chrono::hh_mm_ss clock{std::chrono::floor<std::chrono::milliseconds>(time - midnight)};
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}.{:03}Z", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     clock.hours().count(), clock.minutes().count(), clock.seconds().count(),
                     clock.subseconds().count());
}

}  // namespace

std::optional<Json> answer_request(const RequestTarget& target, std::string_view line) {
  std::optional<JsonInput> request;
  Json answer;
  try {
    request = parse_request(line);
    if (!request) {
      return std::nullopt;
    }
    answer = carry_out(target, *request);
  } catch (const std::runtime_error& error) {
    answer = Json::object({{"ok", false}, {"error", error.what()}});
  }
  if (const JsonInput* const id = request ? find_member(*request, "id") : nullptr) {
    answer.add("id", to_json(*id));
  }
  return answer;
}

Json to_json(const HmiChange& change) {
  Json event = event_of(change);
  if (change.origin != HmiChange::Origin::none) {
    event.add("origin", origin_name(change.origin));
  }
  if (!change.reason.empty()) {
    event.add("reason", change.reason);
  }
  return event.add("time", utc_text(change.time));
}

}  // namespace ptlink::cli
