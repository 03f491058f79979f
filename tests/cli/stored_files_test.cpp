// Files that users made with a release. The backup's turn is in tests/transfer.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "cli/terminal_fixture.hpp"

namespace ptlink::test {
namespace {

TEST(StoredFiles, ADumpInVersion1LoadsWhole) {
  using sim::Terminal;
  Bench bench;
  bench.call(&Terminal::set_word, 5000, std::uint16_t{7});
  bench.call(&Terminal::set_string, 13, "stale");
  EXPECT_EQ(bench.run("load --verify", {PTLINK_STORED_FILES "/version-1.csv"}),
            prints("Loaded and verified 10000 words, 4 numerals, 14 strings, 3 bits.\n"));

  for (const auto& [word, value] : {std::pair{0, 1}, {1, 0x8000}, {5000, 0}, {9999, 0xFFFF}}) {
    EXPECT_EQ(bench.call(&Terminal::word, word), value) << word;
  }
  int entry = 0;
  for (const std::uint32_t raw : {0U, 0xFFFFFFF1U, 0x7FFFFFFFU, 0x80000000U}) {
    EXPECT_EQ(bench.call(&Terminal::numeral, entry++), Numeral{raw});
  }
  entry = 0;
  for (const char* text : {"Füllstand", R"(a,"b")", "=1+1", "  mid", "007", "'007", "12:30", "'=1",
                           "a;@b", R"(C:\tmp\x41)", "-5", "#1", "a\tb\nc", ""}) {
    EXPECT_EQ(bench.call(&Terminal::string, entry++), text);
  }
  EXPECT_FALSE(bench.call(&Terminal::bit, 0));
  EXPECT_TRUE(bench.call(&Terminal::bit, 1));
}

TEST(StoredFiles, AConfigurationInVersion1Applies) {
  const Arguments configured{"--config", PTLINK_STORED_FILES "/version-1.conf"};
  EXPECT_EQ(run_ptlink(configured + words("screen")), prints("{\"screen\":1}\n"));
  EXPECT_THAT(run_ptlink(configured + words("status")).out, testing::HasSubstr("\"running\":true"));
  EXPECT_THAT(run_ptlink(configured + words("doctor")).out, testing::HasSubstr("19200 7E2"));
}

}  // namespace
}  // namespace ptlink::test
