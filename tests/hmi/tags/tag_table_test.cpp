#include "hmi/tags/tag_table.hpp"

#include <gmock/gmock.h>

#include <ptlink/protocol/error.hpp>

namespace ptlink::hmi {
namespace {

using testing::HasSubstr;

const HmiOptions with_areas{.areas = {.control = 100, .notify = 110}};

std::string problem_with(std::vector<Tag> tags) {
  try {
    const TagTable table{std::move(tags), with_areas};
    return "none";
  } catch (const Error& error) {
    return error.what();
  }
}

TEST(TagTable, FillsInTheTypeThatTheAreaImplies) {
  const TagTable table{{{.name = "n", .area = Area::numeral},
                        {.name = "s", .area = Area::string},
                        {.name = "b", .area = Area::bit},
                        {.name = "lamp", .address = 1, .bit = 3},
                        {.name = "w"}},
                       {.areas = {.coding = NumeralCoding::bcd}}};
  std::vector<TagType> types;
  for (const std::size_t index : table.listed()) {
    types.push_back(table[index].type.value());
  }
  EXPECT_THAT(types, testing::ElementsAre(TagType::bcd32, TagType::text, TagType::bit, TagType::bit,
                                          TagType::uint16));
  EXPECT_EQ(table[table.find("s")].length, 40);
}

TEST(TagTable, NamesEveryLineAtFault) {
  EXPECT_EQ(problem_with({{.name = "a", .type = TagType::int32, .origin = "t.csv, line 2"},
                          {.name = "b", .address = 1, .bit = 0, .origin = "t.csv, line 3"},
                          {.name = "a", .address = 5, .origin = "t.csv, line 4"},
                          {.name = "c", .address = 10000, .origin = "t.csv, line 5"}}),
            "t.csv, line 5: tag 'c': out of range: the NT31 has words 0-9999\n"
            "t.csv, line 3: tag 'b': it overlaps the tag 'a' (t.csv, line 2)\n"
            "t.csv, line 4: tag 'a': it has the same name as the tag 'a' (t.csv, line 2)");
}

TEST(TagTable, RefusesTagsThatContradictThemselvesOrThePanel) {
  const std::vector<std::pair<Tag, std::string>> cases{
      {{.name = "a b"}, "a name is"},
      {{.name = ""}, "a name is"},
      {{.name = "a", .address = 99, .type = TagType::float32}, "word 100 belongs to the control"},
      {{.name = "a", .area = Area::numeral, .address = 250}, "belongs to the clock"},
      {{.name = "a", .area = Area::string, .address = 500}, "writable strings 0-499"},
      {{.name = "a", .address = 9999, .type = TagType::int32}, "out of range"},
      {{.name = "a", .bit = 16}, "bit 16 is out of range"},
      {{.name = "a", .area = Area::numeral, .bit = 1}, "only a word has bits"},
      {{.name = "a", .bit = 1, .type = TagType::int16}, "has the type bit"},
      {{.name = "a", .type = TagType::bit}, "say which `bit`"},
      {{.name = "a", .area = Area::numeral, .type = TagType::text}, "cannot have the type text"},
      {{.name = "a", .role = TagRole::button}, "a button is a `bit` of a word"},
      {{.name = "a", .role = TagRole::stop}, "a button is a `bit` of a word"},
      {{.name = "a", .bit = 0, .role = TagRole::marker}, "a marker is a whole word or numeral"},
      {{.name = "a", .role = TagRole::marker, .max = 5}, "has no `decimals`, `min` or `max`"},
      {{.name = "a", .area = Area::string, .role = TagRole::heartbeat}, "a bit or a whole number"},
      {{.name = "a", .type = TagType::float32, .decimals = 1}, "only whole-number types"},
      {{.name = "a", .decimals = 10}, "decimals 10 is out of range"},
      {{.name = "a", .min = 2, .max = 1}, "`min` is above `max`"},
      {{.name = "a", .area = Area::string, .max = 1}, "only numbers have"},
      {{.name = "a", .length = 2}, "only text has"},
      {{.name = "a", .type = TagType::text}, "needs a `length`"},
      {{.name = "a", .type = TagType::text, .length = 101}, "length 101 is out of range"},
  };
  for (const auto& [tag, problem] : cases) {
    EXPECT_THAT(problem_with({tag}), HasSubstr(problem));
  }
}

TEST(TagTable, BitsMayShareAWordOnlyWithOtherBits) {
  EXPECT_EQ(problem_with({{.name = "a", .bit = 1}, {.name = "b", .bit = 2}}), "none");
  EXPECT_THAT(problem_with({{.name = "a", .bit = 1}, {.name = "b", .bit = 1}}),
              HasSubstr("overlaps"));
  EXPECT_THAT(problem_with({{.name = "a", .bit = 1}, {.name = "b"}}), HasSubstr("overlaps"));
}

TEST(TagTable, HasAtMostOneMarker) {
  EXPECT_THAT(problem_with({{.name = "a", .role = TagRole::marker},
                            {.name = "b", .address = 1, .role = TagRole::marker}}),
              HasSubstr("is a second marker, beside the tag 'a'"));
}

TEST(TagTable, FindsTheTagsThatASpanTouches) {
  const TagTable table{{{.name = "long", .address = 4, .type = TagType::int32},
                        {.name = "one", .address = 6, .bit = 1},
                        {.name = "two", .address = 6, .bit = 2},
                        {.name = "far", .address = 8},
                        {.name = "numeral", .area = Area::numeral, .address = 5}},
                       {}};
  const auto names = [&table](Span span) {
    std::string text;
    for (const std::size_t index : table.within(span)) {
      text += table[index].name + " ";
    }
    return text;
  };
  EXPECT_EQ(names({Area::word, 5, 3}), "long one two ");
  EXPECT_EQ(names({Area::word, 7, 1}), "");
  EXPECT_EQ(names({Area::numeral, 0, 9}), "numeral ");
}

TEST(TagTable, TakesOnlyItsOwnHandles) {
  const TagTable one{{{.name = "a"}}, {}};
  const TagTable other{{{.name = "a"}}, {}};
  EXPECT_EQ(one.find(one.handle(0)), 0U);
  EXPECT_THROW(std::ignore = one.find(other.handle(0)), Error);
  EXPECT_THROW(std::ignore = one.find(TagHandle{}), Error);
}

}  // namespace
}  // namespace ptlink::hmi
