#include <gmock/gmock.h>

#include <ptlink/protocol/numeral.hpp>

#include "support/errors.hpp"

namespace ptlink {
namespace {

using test::error_from;
using testing::HasSubstr;

TEST(Numeral, ConvertsBothCodingsBothWays) {
  const std::vector<std::tuple<NumeralCoding, std::int64_t, std::uint32_t>> cases{
      {NumeralCoding::binary, 1234, 0x04D2},
      {NumeralCoding::binary, -1, 0xFFFFFFFF},
      {NumeralCoding::binary, -2147483648, 0x80000000},
      {NumeralCoding::bcd, 0, 0},
      {NumeralCoding::bcd, 30000, 0x00030000},
      {NumeralCoding::bcd, 99999999, 0x99999999},
      {NumeralCoding::bcd, -1234, 0xF0001234},
      {NumeralCoding::bcd, -9999999, 0xF9999999}};
  for (const auto& [coding, number, raw] : cases) {
    EXPECT_EQ(Numeral::from(number, coding).raw, raw);
    EXPECT_EQ(Numeral{raw}.value(coding), number);
  }
}

TEST(Numeral, ConvertsWithoutASign) {
  EXPECT_EQ(Numeral::from_unsigned(4294967295).raw, 0xFFFFFFFF);
  EXPECT_EQ(Numeral{0xFFFFFFFF}.unsigned_value(), 4294967295);
  EXPECT_EQ(Numeral::from_unsigned(99999999, NumeralCoding::bcd).raw, 0x99999999);
  EXPECT_EQ(Numeral{0x1234}.unsigned_value(NumeralCoding::bcd), 1234U);

  EXPECT_THAT(error_from([] { Numeral::from_unsigned(4294967296); }).what(),
              HasSubstr("0 to 4294967295"));
  EXPECT_EQ(error_from([] { Numeral::from_unsigned(100000000, NumeralCoding::bcd); }).code(),
            Errc::numeral_out_of_range);
  EXPECT_EQ(
      error_from([] { return Numeral{0xF0000001}.unsigned_value(NumeralCoding::bcd); }).code(),
      Errc::invalid_value);
}

TEST(Numeral, RefusesWhatDoesNotFit) {
  EXPECT_EQ(error_from([] { Numeral::from(2147483648); }).code(), Errc::numeral_out_of_range);
  for (const std::int64_t number : {100000000, -10000000}) {
    EXPECT_THAT(error_from([&] { Numeral::from(number, NumeralCoding::bcd); }).what(),
                HasSubstr("-9999999 to 99999999"));
  }
  for (const std::uint32_t raw : {0xA0000000U, 0x000000F0U, 0xFF000000U}) {
    EXPECT_EQ(error_from([&] { return Numeral{raw}.value(NumeralCoding::bcd); }).code(),
              Errc::invalid_value);
  }
}

}  // namespace
}  // namespace ptlink
