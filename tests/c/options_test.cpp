// The C API takes options as the tool does.

#include <set>
#include <tuple>

#include <gtest/gtest.h>

#include "base/strings.hpp"
#include "c/settings.hpp"
#include "cli/subcommands.hpp"
#include "cli/tags/tag_options.hpp"

namespace ptlink::test {
namespace {

auto comparable(const HmiOptions& hmi, NumeralFormat numerals, std::optional<int> length) {
  const Options& client = hmi.client;
  return std::tuple{hmi.areas,
                    hmi.byte_order,
                    hmi.notice_start,
                    client.serial,
                    client.link.timeout,
                    client.link.retries,
                    client.link.gap,
                    client.link.heartbeat,
                    client.model,
                    client.charset,
                    client.strings,
                    client.response,
                    client.checksum,
                    numerals,
                    length};
}

// Both are empty for a value that is refused.
using Meaning = std::optional<decltype(comparable({}, {}, {}))>;

Meaning meaning_in_tool(std::size_t index, std::string_view value) {
  cli::Settings settings;
  cli::Command root{"ptlink", ""};
  cli::add_settings(root, settings);
  const cli::Process process{};
  cli::Console console{process};
  cli::Interrupt interrupt;
  try {
    root.declaration().options[index].binding.store(value);
    const cli::Context context{"serve", settings, process, console, interrupt};
    return comparable(cli::hmi_options(context), settings.numerals, settings.string_length);
  } catch (const std::runtime_error&) {
    return std::nullopt;
  }
}

Meaning meaning_in_c(const cli::Parameter& option, std::string_view value) {
  c::Settings settings;
  try {
    c::set_option(settings, option.name.substr(2), value);
    return comparable(c::options_of(settings), settings.numerals, settings.string_length);
  } catch (const Error&) {
    return std::nullopt;
  }
}

TEST(COptions, MeanWhatTheToolsSharedOptionsMean) {
  const std::set<std::string> left_out{"--config", "--json", "--trace", "--tags"};
  cli::Settings unused;
  cli::Command root{"ptlink", ""};
  cli::add_settings(root, unused);
  const std::vector<cli::Parameter>& options = root.declaration().options;
  ASSERT_GT(options.size(), 20U);

  for (std::size_t index = 0; index < options.size(); ++index) {
    const cli::Parameter& option = options[index];
    if (left_out.contains(option.name)) {
      continue;
    }
    std::vector<std::string_view> values = split(option.binding.placeholder, '|');
    values.insert(values.end(), {"", "-1", "0", "1", "40", "41", "0x10", "1000", "1001", "19200",
                                 "32767", "32768", "86400000", "86400001", "7E2", "on", "OFF"});
    int taken = 0;
    for (const std::string_view value : values) {
      const Meaning meaning = meaning_in_c(option, value);
      EXPECT_TRUE(meaning == meaning_in_tool(index, value)) << option.name << ' ' << value;
      taken += meaning ? 1 : 0;
    }
    EXPECT_GT(taken, 0) << option.name;
  }
}

TEST(COptions, IncludeThoseOfServe) {
  cli::Command root{"ptlink", ""};
  cli::add_serve_command(root);
  c::Settings settings;
  std::vector<std::tuple<bool, bool, bool, bool>> steps;
  for (const cli::Parameter& option : root.subcommands().front().declaration().options) {
    c::set_option(settings, option.name.substr(2), option.binding.placeholder.empty() ? "1" : "70");
    const HmiOptions hmi = c::options_of(settings);
    steps.emplace_back(hmi.hold_time == std::chrono::milliseconds{70}, hmi.keep_clock, hmi.cut_text,
                       hmi.transliterate);
  }
  EXPECT_EQ(steps, (decltype(steps){{true, false, false, false},
                                    {true, true, false, false},
                                    {true, true, true, false},
                                    {true, true, true, true}}));
}

TEST(COptions, TheLatestHoldTimeCounts) {
  c::Settings settings;
  const auto set = [&settings](std::string_view value) {
    c::set_option(settings, "hold-time", value);
    return std::pair{settings.hmi.hold_time.has_value(), settings.hmi.auto_hold_time};
  };
  EXPECT_EQ(set("700"), std::pair(true, false));
  EXPECT_EQ(set("Auto"), std::pair(false, true));
  EXPECT_THROW(set("soon"), Error);
  EXPECT_TRUE(settings.hmi.auto_hold_time);
  EXPECT_EQ(set("700"), std::pair(true, false));
}

}  // namespace
}  // namespace ptlink::test
