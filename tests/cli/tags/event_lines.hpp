#pragma once

// For tests that compare whole lines of `serve`, whose times differ in each run.

#include <regex>
#include <string>
#include <string_view>

#include <gtest/gtest.h>

#include "base/strings.hpp"
#include "cli/tool_fixture.hpp"

namespace ptlink::test {

/// An event without its time, which it must have. An answer stays as it is.
inline std::string without_time(const std::string& line) {
  if (!line.starts_with(R"({"event":)")) {
    return line;
  }
  static const std::regex time{R"(,"time":"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z"\}$)"};
  EXPECT_TRUE(std::regex_search(line, time)) << line;
  return std::regex_replace(line, time, "}");
}

/// The same, and without its origin and reason.
inline std::string bare(const std::string& line) {
  static const std::regex details{R"re(,"(origin|reason)":.*\}$)re"};
  return line.starts_with(R"({"event":)") ? std::regex_replace(without_time(line), details, "}")
                                          : line;
}

/// A loaded machine can cause one at any time.
inline bool is_warning(std::string_view line) {
  return line.starts_with(R"({"event":"warning")");
}

/// The next line of a `RunningTool` or `Child` that is no warning.
template <typename Source>
std::string next_news(Source& source) {
  std::string line = source.next_line();
  while (is_warning(line)) {
    line = source.next_line();
  }
  return line;
}

/// With each line of its output bare, and no warnings.
inline ToolResult bare(ToolResult result) {
  std::string lines;
  for (const std::string_view line : split(result.out, '\n')) {
    if (!line.empty() && !is_warning(line)) {
      lines += bare(std::string{line}) + '\n';
    }
  }
  result.out = lines;
  return result;
}

}  // namespace ptlink::test
