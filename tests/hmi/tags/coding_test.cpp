#include "hmi/tags/coding.hpp"

#include <cmath>
#include <limits>

#include <gmock/gmock.h>

#include <ptlink/protocol/error.hpp>

#include "hmi/tags/memory.hpp"
#include "hmi/tags/tag_table.hpp"

namespace ptlink::hmi {
namespace {

using testing::ElementsAreArray;
using Words = std::vector<std::uint16_t>;

Tag word_tag(TagType type, int decimals = 0) {
  return completed({.name = "x", .address = 10, .type = type, .decimals = decimals}, {});
}

Tag text_tag(Area area, int length) {
  return completed({.name = "x", .area = area, .type = TagType::text, .length = length}, {});
}

TagValue value_in(const Tag& tag, const Words& words) {
  const Block block = block_of({Area::word, tag.address, static_cast<int>(words.size())}, words);
  return decode(tag, extract(tag, block, {}).value(), Charset::latin1);
}

void expect_both_ways(const Tag& tag, const TagValue& value, const Words& words) {
  SCOPED_TRACE(to_string(value));
  const AnyWrite write = write_of(tag, encode(tag, value, {}), {});
  EXPECT_THAT(std::get<WriteWords>(write).values, ElementsAreArray(words));
  EXPECT_EQ(value_in(tag, words), value);
}

std::error_code refusal_of(const Tag& tag, const TagValue& value, const HmiOptions& options = {}) {
  try {
    encode(tag, value, options);
    return {};
  } catch (const Error& error) {
    EXPECT_THAT(error.what(), testing::StartsWith("x: "));
    return error.code();
  }
}

TEST(TagCoding, WordsHoldTheManualsExamples) {
  expect_both_ways(word_tag(TagType::bcd32), 12345678, {0x5678, 0x1234});
  expect_both_ways(word_tag(TagType::bcd32), -2345678, {0x5678, 0xF234});
  expect_both_ways(word_tag(TagType::bcd16), -234, {0xF234});
  expect_both_ways(word_tag(TagType::sbcd16), -7321, {0xF321});
  expect_both_ways(word_tag(TagType::sbcd32), -77654321, {0x4321, 0xF765});
  expect_both_ways(word_tag(TagType::int16), -32767, {0x8001});
  expect_both_ways(text_tag(Area::word, 4), "abcd", {0x6162, 0x6364});
  EXPECT_EQ(value_in(word_tag(TagType::float32), {0x2C06, 0x4E93}), TagValue{1234568000});
}

TEST(TagCoding, EveryTypeReachesItsLimitsAndNoFurther) {
  const auto expect_limits = [](TagType type, double least, const Words& low, double most,
                                const Words& high) {
    expect_both_ways(word_tag(type), least, low);
    expect_both_ways(word_tag(type), most, high);
    EXPECT_EQ(refusal_of(word_tag(type), least - 1), Errc::numeral_out_of_range);
    EXPECT_EQ(refusal_of(word_tag(type), most + 1), Errc::numeral_out_of_range);
  };
  expect_limits(TagType::int16, -32768, {0x8000}, 32767, {0x7FFF});
  expect_limits(TagType::uint16, 0, {0}, 65535, {0xFFFF});
  expect_limits(TagType::int32, -2147483648.0, {0, 0x8000}, 2147483647, {0xFFFF, 0x7FFF});
  expect_limits(TagType::uint32, 0, {0, 0}, 4294967295.0, {0xFFFF, 0xFFFF});
  expect_limits(TagType::bcd16, -999, {0xF999}, 9999, {0x9999});
  expect_limits(TagType::sbcd16, -7999, {0xF999}, 7999, {0x7999});
  expect_limits(TagType::bcd32, -9999999, {0x9999, 0xF999}, 99999999, {0x9999, 0x9999});
}

TEST(TagCoding, DecimalsShiftThePointAndRoundToNearest) {
  const Tag tag = word_tag(TagType::int16, 1);
  expect_both_ways(tag, 23.7, {237});
  EXPECT_EQ(encode(tag, 23.66, {}).number, 237U);
  EXPECT_EQ(encode(tag, -0.06, {}).number, 0xFFFFU);
  EXPECT_EQ(refusal_of(tag, 3276.75), Errc::numeral_out_of_range);
}

TEST(TagCoding, AFloatComesBackAsItWasWritten) {
  const Tag tag = word_tag(TagType::float32);
  expect_both_ways(tag, 23.7, {0x999A, 0x41BD});
  expect_both_ways(tag, double{std::numeric_limits<float>::max()}, {0xFFFF, 0x7F7F});
  EXPECT_EQ(refusal_of(tag, 1e39), Errc::numeral_out_of_range);
  EXPECT_FALSE(value_in(tag, {0, 0x7FC0}).known());
}

TEST(TagCoding, AFloatThatIsItsLimitIsWithinIt) {
  Tag tag = word_tag(TagType::float32);
  tag.max = 0.1;
  EXPECT_EQ(encode(tag, double{0.1F}, {}).number, 0x3DCCCCCDU);
  EXPECT_EQ(refusal_of(tag, 0.10000001), Errc::numeral_out_of_range);
}

TEST(TagCoding, ANumeralTravelsAs32BitsWhateverItsType) {
  const auto raw = [](TagType type, int number) {
    return encode(completed({.area = Area::numeral, .type = type}, {}), number, {}).number;
  };
  EXPECT_EQ(raw(TagType::int16, -2), 0xFFFFFFFE);
  EXPECT_EQ(raw(TagType::bcd16, -234), 0xF0000234);
}

TEST(TagCoding, RefusesWhatDoesNotFit) {
  const Tag limited = completed({.name = "x", .min = 10, .max = 20}, {});
  EXPECT_EQ(refusal_of(limited, 9), Errc::numeral_out_of_range);
  EXPECT_EQ(refusal_of(limited, 20.4), std::error_code{});
  EXPECT_EQ(refusal_of(limited, std::nan("")), Errc::numeral_out_of_range);
  EXPECT_EQ(refusal_of(limited, "12"), Errc::invalid_argument);
  EXPECT_EQ(refusal_of(limited, true), Errc::invalid_argument);
  EXPECT_EQ(refusal_of(limited, {}), Errc::invalid_argument);
  EXPECT_EQ(refusal_of(completed({.name = "x", .bit = 0}, {}), 2), Errc::invalid_argument);
  EXPECT_EQ(refusal_of(text_tag(Area::word, 3), "abcd"), Errc::text_too_long);
  EXPECT_EQ(refusal_of(text_tag(Area::string, 9), "5 €"), Errc::text_not_in_charset);
  EXPECT_EQ(refusal_of(text_tag(Area::string, 9), "a\rb"), Errc::text_has_delimiter);
  EXPECT_FALSE(value_in(word_tag(TagType::bcd16), {0x00A0}).known());
}

TEST(TagCoding, TextIsCutOrTransliteratedOnlyOnRequest) {
  const Tag tag = text_tag(Area::string, 12);
  EXPECT_EQ(encode(tag, "Füllstand zu hoch", {.cut_text = true}).text, "F\xFCllstand zu");
  EXPECT_EQ(encode(tag, "Łódź 5€\r中", {.transliterate = true}).text,
            "L\xF3"
            "dz 5EUR ?");
  const HmiOptions seven_bits{.client = {.serial = {.data_bits = 7}}, .transliterate = true};
  EXPECT_EQ(encode(tag, "Größe “ÿſ”", seven_bits).text, "Grosse \"ys\"");
  EXPECT_EQ(refusal_of(tag, "€€€€€", {.transliterate = true}), Errc::text_too_long);
}

TEST(TagCoding, ABitOfAWordGoesByAndOrOr) {
  const Tag three = completed({.address = 20, .bit = 3}, {});
  const Tag nine = completed({.address = 20, .bit = 9}, {});
  AnyWrite on = write_of(three, {.number = 1}, {});
  join(on, write_of(nine, {.number = 1}, {}));
  EXPECT_EQ(std::get<WriteWords>(on).op, WordOp::bit_or);
  EXPECT_EQ(std::get<WriteWords>(on).values, Words{0x0208});
  AnyWrite off = write_of(three, {}, {});
  join(off, write_of(nine, {}, {}));
  EXPECT_EQ(std::get<WriteWords>(off).op, WordOp::bit_and);
  EXPECT_EQ(std::get<WriteWords>(off).values, Words{0xFDF7});
}

}  // namespace
}  // namespace ptlink::hmi
