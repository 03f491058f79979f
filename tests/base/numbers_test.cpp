#include "base/numbers.hpp"

#include <gmock/gmock.h>

#include "support/errors.hpp"

namespace ptlink {
namespace {

TEST(RealNumbers, ArePlainOrScientificOrHex) {
  EXPECT_EQ(parse_real("23.7"), 23.7);
  EXPECT_EQ(parse_real("-1e3"), -1000);
  EXPECT_EQ(parse_real("+.5"), 0.5);
  EXPECT_EQ(parse_real("0010"), 10);
  EXPECT_EQ(parse_real("-0x10"), -16);
}

TEST(RealNumbers, AreNeverCutShortOrInfinite) {
  for (const char* text :
       {"", "-", ".", " 1", "1 ", "1,5", "1e", "5 l", "1.2.3", "nan", "inf", "1e999"}) {
    EXPECT_THAT(test::error_from([text] { parse_real(text); }).what(),
                testing::HasSubstr("is not a number"))
        << text;
  }
}

}  // namespace
}  // namespace ptlink
