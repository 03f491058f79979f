#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ptlink/hmi/options.hpp>
#include <ptlink/hmi/tags.hpp>

#include "hmi/option_names.hpp"

namespace ptlink::c {

/// Options by the tool's names. tests/c checks that the two take them alike.
struct Settings {
  std::string port{};
  std::optional<std::vector<Tag>> tags{};  ///< Without the defaults of the other options.
  HmiOptions hmi{};                        ///< Without the coding of the system areas.
  NumeralFormat numerals = NumeralFormat::binary;
  std::optional<NumeralCoding> area_coding{};
  std::optional<int> string_length{};
  std::optional<int> pace{};
};

/// Throws `Error`, and changes nothing, if the name or the value is wrong.
void set_option(Settings& settings, std::string_view name, std::string_view value);

/// Throws `Error` if none was set.
const std::string& port_of(const Settings& settings);

std::vector<Tag> tags_of(const Settings& settings);
HmiOptions options_of(const Settings& settings);

}  // namespace ptlink::c

struct ptlink_options {
  ptlink::c::Settings settings{};
};
