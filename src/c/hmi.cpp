#include <algorithm>
#include <chrono>
#include <utility>

#include <fmt/format.h>

#include <ptlink/hmi/hmi.hpp>

#include "c/boundary.hpp"
#include "c/change.hpp"
#include "c/settings.hpp"

using namespace ptlink;
using namespace ptlink::c;

struct ptlink_hmi {
  Hmi hmi;
  std::vector<Tag> tags = hmi.tags();
};

namespace {

Hmi& hmi_of(ptlink_hmi* hmi) {
  return required(hmi, "hmi").hmi;
}

// Elsewhere -1 often means for ever, so it must not pass for 0.
std::chrono::milliseconds timeout_of(int timeout_ms) {
  if (timeout_ms < 0) {
    throw input_error(fmt::format("the timeout must be 0 or more, not {}", timeout_ms));
  }
  return std::chrono::milliseconds{timeout_ms};
}

template <typename Number>
std::string optional_field(const std::optional<Number>& number) {
  return number ? fmt::to_string(*number) : "";
}

std::string field_of(const Tag& tag, std::string_view column) {
  const Choices<std::string> fields{{"name", tag.name},
                                    {"area", std::string{to_string(tag.area)}},
                                    {"address", std::to_string(tag.address)},
                                    {"bit", optional_field(tag.bit)},
                                    {"type", std::string{to_string(tag.type.value())}},
                                    {"decimals", std::to_string(tag.decimals)},
                                    {"role", std::string{to_string(tag.role)}},
                                    {"min", optional_field(tag.min)},
                                    {"max", optional_field(tag.max)},
                                    {"length", optional_field(tag.length)},
                                    {"unit", tag.unit}};
  return explain_as("column", [&] { return fields.parse(column); });
}

TagValue stat_of(const Hmi& hmi, std::string_view name) {
  const std::vector<NamedStat> stats = named_stats(hmi.stats());
  std::vector<std::string> names(stats.size());
  std::ranges::transform(stats, names.begin(), &NamedStat::name);
  return stats[explain_as("unknown statistic", [&] { return parse_name(name, names); })].value;
}

}  // namespace

int ptlink_hmi_new(const ptlink_options* options, ptlink_hmi** hmi) {
  return guarded([&] {
    ptlink_hmi*& made = cleared(hmi, "hmi");
    const Settings& settings = required(options, "options").settings;
    if (!settings.tags) {
      throw input_error("no tags; set the option 'tags' or 'tag-text'");
    }
    made = new ptlink_hmi{Hmi{port_of(settings), tags_of(settings), options_of(settings)}};
  });
}

int ptlink_hmi_close(ptlink_hmi* hmi) {
  return guarded([&] { hmi_of(hmi).close(); });
}

void ptlink_hmi_free(ptlink_hmi* hmi) {
  delete hmi;
}

int ptlink_hmi_set_number(ptlink_hmi* hmi, const char* tag, double number) {
  return guarded([&] { hmi_of(hmi).set(required_text(tag, "tag"), number); });
}

int ptlink_hmi_set_text(ptlink_hmi* hmi, const char* tag, const char* text) {
  return guarded([&] { hmi_of(hmi).set(required_text(tag, "tag"), required_text(text, "text")); });
}

int ptlink_hmi_get_number(ptlink_hmi* hmi, const char* tag, double* number) {
  return guarded([&] {
    double& result = cleared(number, "number");
    const TagValue value = hmi_of(hmi).get(required_text(tag, "tag"));
    result = number_in(value, tag);
  });
}

int ptlink_hmi_get_text(ptlink_hmi* hmi, const char* tag, char* buffer, size_t size) {
  return guarded([&] {
    const TextOutput output{buffer, size};
    const TagValue value = hmi_of(hmi).get(required_text(tag, "tag"));
    output.assign(text_in(value, tag));
  });
}

int ptlink_hmi_held(ptlink_hmi* hmi, const char* button, int* held) {
  return guarded([&] {
    int& result = cleared(held, "held");
    result = hmi_of(hmi).held(required_text(button, "button")) ? 1 : 0;
  });
}

int ptlink_hmi_online(ptlink_hmi* hmi, int* online) {
  return guarded([&] {
    int& result = cleared(online, "online");
    result = hmi_of(hmi).online() ? 1 : 0;
  });
}

int ptlink_hmi_stat_number(ptlink_hmi* hmi, const char* name, double* number) {
  return guarded([&] {
    double& result = cleared(number, "number");
    const TagValue value = stat_of(hmi_of(hmi), required_text(name, "name"));
    result = number_in(value, name);
  });
}

int ptlink_hmi_stat_text(ptlink_hmi* hmi, const char* name, char* buffer, size_t size) {
  return guarded([&] {
    const TextOutput output{buffer, size};
    const TagValue value = stat_of(hmi_of(hmi), required_text(name, "name"));
    output.assign(text_in(value, name));
  });
}

int ptlink_hmi_set_screen(ptlink_hmi* hmi, int screen) {
  return guarded([&] { hmi_of(hmi).show_screen(screen); });
}

int ptlink_hmi_get_screen(ptlink_hmi* hmi, int* screen) {
  return guarded([&] {
    int& result = cleared(screen, "screen");
    const std::optional<int> shown = hmi_of(hmi).screen();
    if (!shown) {
      throw Failure{PTLINK_NO_VALUE, "the screen is not known"};
    }
    result = *shown;
  });
}

int ptlink_hmi_set_buzzer(ptlink_hmi* hmi, const char* sound) {
  return guarded(
      [&] { hmi_of(hmi).set_buzzer(buzzer_choices().parse(required_text(sound, "sound"))); });
}

int ptlink_hmi_sync(ptlink_hmi* hmi, int timeout_ms) {
  return guarded([&] { hmi_of(hmi).sync(timeout_of(timeout_ms)); });
}

int ptlink_hmi_next_change(ptlink_hmi* hmi, int timeout_ms, ptlink_change** change) {
  return guarded([&] {
    ptlink_change*& made = cleared(change, "change");
    if (std::optional<HmiChange> next = hmi_of(hmi).next_change(timeout_of(timeout_ms))) {
      made = new ptlink_change{std::move(*next)};
    }
  });
}

int ptlink_hmi_tag_count(ptlink_hmi* hmi, size_t* count) {
  return guarded([&] {
    size_t& result = cleared(count, "count");
    result = required(hmi, "hmi").tags.size();
  });
}

int ptlink_hmi_tag_field(ptlink_hmi* hmi, size_t index, const char* column, char* buffer,
                         size_t size) {
  return guarded([&] {
    const TextOutput output{buffer, size};
    const std::vector<Tag>& tags = required(hmi, "hmi").tags;
    if (index >= tags.size()) {
      throw input_error(fmt::format("there is no tag {}; there are {}", index, tags.size()));
    }
    output.assign(field_of(tags[index], required_text(column, "column")));
  });
}
