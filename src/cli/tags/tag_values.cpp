#include "cli/tags/tag_values.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/numbers.hpp"
#include "cli/core/values.hpp"

namespace ptlink::cli {

std::string tag_value_text(const TagValue& value) {
  if (!value.known()) {
    return "invalid";
  }
  if (value.is_bit()) {
    return value.on() ? "on" : "off";
  }
  return value.text().value_or(to_json(value).text());
}

TagValue parse_tag_value(const Tag& tag, std::string_view text) {
  if (tag.type == TagType::text) {
    return text;
  }
  return explain_as(tag.name, [&] {
    return tag.type == TagType::bit ? TagValue{parse_boolean(text)} : TagValue{parse_real(text)};
  });
}

Json to_json(const TagValue& value) {
  if (value.is_bit()) {
    return value.on();
  }
  if (const std::optional<double> number = value.number()) {
    return Json::number(fmt::format("{}", *number));
  }
  const std::optional<std::string> text = value.text();
  return text ? Json{*text} : Json{};
}

Json to_json(const std::vector<TagReading>& readings) {
  Json object = Json::object({});
  for (const auto& [tag, value] : readings) {
    object.add(tag->name, to_json(value));
  }
  return object;
}

Table to_table(const std::vector<TagReading>& readings) {
  Table table{{{"name"}, {"value", Table::Align::right}, {"unit"}}};
  for (const auto& [tag, value] : readings) {
    table.add_row({tag->name, tag_value_text(value), tag->unit});
  }
  return table;
}

std::string to_line(const std::vector<TagReading>& readings) {
  std::vector<std::string> parts;
  for (const auto& [tag, value] : readings) {
    const std::string text = tag_value_text(value);
    parts.push_back(tag->name + " = " + (value.text() ? '"' + text + '"' : text));
    if (value.known() && !tag->unit.empty()) {
      parts.back() += ' ' + tag->unit;
    }
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace ptlink::cli
