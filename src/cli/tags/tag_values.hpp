#pragma once

// The values of tags, as users write and read them. Tags are completed ones.

#include <string>
#include <string_view>
#include <vector>

#include <ptlink/hmi/tags.hpp>
#include <ptlink/hmi/value.hpp>

#include "cli/core/json.hpp"
#include "cli/core/table.hpp"

namespace ptlink::cli {

/// What `text` means for a tag of this type. Text is taken literally. Limits are not checked.
TagValue parse_tag_value(const Tag& tag, std::string_view text);

/// "23.7", "on", a text as it is, or "invalid".
std::string tag_value_text(const TagValue& value);

/// Null if it is unknown. A whole number has no ".0".
Json to_json(const TagValue& value);

/// A tag and what the terminal holds for it. An unknown value is one that is not valid.
struct TagReading {
  const Tag* tag = nullptr;
  TagValue value{};
};

/// {"temperature":23.7,"jog":false}
Json to_json(const std::vector<TagReading>& readings);

/// A row for each, with name, value and unit.
Table to_table(const std::vector<TagReading>& readings);

/// "temperature = 23.7 °C, jog = off".
std::string to_line(const std::vector<TagReading>& readings);

}  // namespace ptlink::cli
