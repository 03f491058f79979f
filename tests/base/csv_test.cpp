#include "base/csv.hpp"

#include <gtest/gtest.h>

namespace ptlink {
namespace {

TEST(Csv, TakesOneRowWithItsQuotes) {
  std::string_view text = "  a ;\"b;\"\"c\"\"\nd\";\nnext";
  const CsvRow row = take_csv_row(text, ';');
  ASSERT_EQ(row.size(), 3U);
  EXPECT_EQ(row[0].text, "a");
  EXPECT_EQ(row[0].indent, "  ");
  EXPECT_EQ(row[1].text, "b;\"c\"\nd");
  EXPECT_EQ(row[2].text, "");
  EXPECT_EQ(text, "next");
}

TEST(Csv, QuotesOnlyTheFieldsThatNeedIt) {
  EXPECT_EQ(csv_field("Tank 2"), "Tank 2");
  EXPECT_EQ(csv_field("a;b"), "\"a;b\"");
  EXPECT_EQ(csv_field(" 5\""), "\" 5\"\"\"");
}

}  // namespace
}  // namespace ptlink
