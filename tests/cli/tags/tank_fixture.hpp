#pragma once

#include <string>
#include <string_view>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "cli/terminal_fixture.hpp"

namespace ptlink::test {

inline constexpr std::string_view tags_of_other_roles = R"(name,area,address,bit,role
target,numeral,10,,input
halt,word,102,1,stop
check,numeral,499,,marker
alive,word,20,0,heartbeat
)";

/// A tag file, and a terminal for it.
class TankTest : public testing::Test {
 protected:
  /// The tool's arguments for both.
  [[nodiscard]] Arguments on_tank(std::string_view command_line) const {
    return bench.arguments(command_line) + Arguments{"--tags", tag_file};
  }

  [[nodiscard]] ToolResult run(std::string_view command_line, std::string_view input = {}) const {
    return run_ptlink(on_tank(command_line), input);
  }

  /// Replaces the tags.
  void use_tags(std::string_view csv) { tag_file = scratch.write("other.csv", csv); }

  [[nodiscard]] std::uint32_t numeral(int entry) {
    return bench.call(&sim::Terminal::numeral, entry).raw;
  }

  ScratchDirectory scratch;
  std::string tag_file =
      scratch.write("tank.csv", R"(name,area,address,bit,type,decimals,role,min,max,length,unit
temperature,numeral,1,,int32,1,display,,,,°C
level,numeral,2,,,,,,,,
target,numeral,10,,int32,,input,0,1000,,l
state,string,0,,,,display,,,8,
pump,word,20,3,,,display,,,,
flow,word,21,,float32,,input,,,,
start,word,102,0,,,button,,,,
jog,word,102,2,,,button,,,,
)");
  Bench bench{{.numeral_count = 512, .areas = {.control = 200}}};
};

}  // namespace ptlink::test
