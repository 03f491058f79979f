#include <fstream>

#include <gmock/gmock.h>

#include <ptlink/hmi/tags.hpp>

#include "base/strings.hpp"
#include "hmi/tags/tag_table.hpp"
#include "support/errors.hpp"
#include "support/temp_directory.hpp"

namespace ptlink {
namespace {

using namespace std::string_view_literals;
using testing::HasSubstr;

std::vector<Tag> without_origins(std::vector<Tag> tags) {
  for (Tag& tag : tags) {
    tag.origin.clear();
  }
  return tags;
}

std::string complaint_about(const std::string& file) {
  const Error error = test::error_from([&] { parse_tags(file, "t.csv"); });
  EXPECT_EQ(error.code(), Errc::invalid_argument) << file;
  return error.what();
}

TEST(TagFile, InVersion1OpensWhole) {
  using enum TagType;
  const std::vector<Tag> expected{
      {"temperature", Area::numeral, 1, {}, int32, 1, TagRole::display, -20.5, 150, {}, "°C"},
      {"target", Area::numeral, 10, {}, {}, 0, TagRole::input, 0, 1000, {}, "l"},
      {"batch", Area::numeral, 11, {}, bcd32},
      {.name = "state", .area = Area::string, .length = 20},
      {"lamp", Area::bit, 7, {}, bit},
      {"pump", Area::word, 20, 3},
      {"offset", Area::word, 21, {}, int16, 3, TagRole::input, -1.25},
      {.name = "speed", .address = 22, .type = uint16, .unit = "1/min"},
      {"code", Area::word, 23, {}, bcd16},
      {"total", Area::word, 24, {}, uint32},
      {.name = "flow", .address = 26, .type = float32, .max = 1000, .unit = "m³/h"},
      {.name = "recipe", .address = 28, .type = text, .length = 12},
      {"jog", Area::word, 102, 2, {}, 0, TagRole::button}};
  const std::vector<Tag> tags = read_tags(PTLINK_STORED_FILES "/version-1.tags.csv");
  ASSERT_EQ(without_origins(tags), expected);
  EXPECT_THAT(tags.back().origin, testing::EndsWith("version-1.tags.csv, line 15"));
  EXPECT_EQ(hmi::TagTable(tags, {}).size(), expected.size());
}

TEST(TagFile, IsReadAsPeopleAndSpreadsheetsSaveIt) {
  const std::vector<Tag> expected{
      {.name = "füll", .area = Area::numeral, .address = 5, .min = -1.5},
      {.name = "jog", .address = 102, .bit = 2, .role = TagRole::button}};
  std::string utf16 = "\xFF\xFE";
  for (const char byte :
       "name\tarea\taddress\tbit\trole\tmin\r\nf\xFCll\tnumeral\t5\t\t\t-1,5\r\n"
       "jog\tword\t102\t2\tbutton\r\n"sv) {
    utf16 += {byte, '\0'};
  }
  for (
      const std::string_view file : {
          std::string_view{utf16},
          "sep=;\rName;AREA;Address;Bit;Role;Min\rf\xFCll;Numeral;5,00;;;-1,50\r"
          "jog;WORD;102,00;2,00;Button;"sv,
          "Tank 2, 5\" panel\n\nmin,note,address,area,name,role,bit\n"
          "\"−1,5\",x,0005,numeral,fu\u0308ll\n,,,\n,,0x66,word,jog,button,2.0\n"sv,
          "#old,word,1\n name | area | address | bit | role | min\n füll | numeral | 5 ||| -15e-1\n"
          "#off|word|1\n###\n\"# a|b\"||\nname|area|address|bit\n jog | word | 102 | 2 | button\n"sv,
          "\"name,area,address,bit,role,min\"\n\"füll,numeral,5,,,\"\"-1,5\"\"\"\n"
          "\"jog,word,102,2,button,\"\n"sv,
      }) {
    EXPECT_EQ(without_origins(parse_tags(file)), expected) << printable(file);
  }
}

// A file with one tag, which has these decimals and this `max`.
std::string file_with_limit(char delimiter, int decimals, const std::string& limit) {
  std::string file = "name/area/address/decimals/max\na/word/0/" + std::to_string(decimals) +
                     "/\"" + limit + "\"\n";
  std::ranges::replace(file, '/', delimiter);
  return file;
}

TEST(TagFile, TakesEitherDecimalMarkWhereItCannotMeanThousands) {
  for (const auto& [limit, number] : {std::pair{"2,5", 2.5},
                                      {"2.50", 2.5},
                                      {"0,125", 0.125},
                                      {"-0.125", -0.125},
                                      {"1000,125", 1000.125},
                                      {"1,1250", 1.125},
                                      {"1,125E+03", 1125},
                                      {",125", 0.125}}) {
    for (const char delimiter : {',', ';', '\t'}) {
      EXPECT_EQ(parse_tags(file_with_limit(delimiter, 0, limit)).at(0).max, number) << limit;
    }
  }
  EXPECT_EQ(parse_tags(file_with_limit(',', 3, "1.250")).at(0).max, 1.25);
  EXPECT_EQ(parse_tags(file_with_limit(';', 3, "1,250")).at(0).max, 1.25);
}

TEST(TagFile, NeverGuessesAtThousands) {
  EXPECT_EQ(complaint_about(file_with_limit(',', 2, "1.000")),
            "t.csv, line 2: max: '1.000' is ambiguous; write 1000 for thousands, or 1.0000 for a "
            "fraction");
  for (const std::string& file :
       {file_with_limit(';', 0, "-12,500"), file_with_limit(',', 3, "1,000"),
        file_with_limit(';', 3, "1.000"), file_with_limit('\t', 3, "1.000")}) {
    EXPECT_THAT(complaint_about(file), HasSubstr("is ambiguous"));
  }
  EXPECT_THAT(complaint_about(file_with_limit(';', 1, "1.000,5")), HasSubstr("several separators"));
}

TEST(TagFile, NamesTheLineAndTheCause) {
  for (const auto& [row, cause] : {
           std::pair{"b,word,102.10\n", "address: '102.10' is not a plain word number"},
           {"b,word,102.00\n", "any bit in the column 'bit'"},
           {"b,word,102.1,1\n", "any bit in the column 'bit'"},
           {"b,numeral,1.000\n", "address: '1.000' is ambiguous"},
           {"b,word,\n", "the address is missing"},
           {",word,2\n", "the name is missing"},
           {"b,wort,2\n", "area: expected word, numeral, string or bit, not 'wort'"},
           {"b,word,2,,real\n", "type: expected bit, int16"},
           {"b,word,2,1,,switch\n",
            "role: expected display, input, button, stop, marker or heartbeat"},
           {"b,word,2,,,,5 l\n", "min: '5 l' is not a number"},
           {"b,word,2,,,,,#DIV/0!\n", "max: '#DIV/0!' is a spreadsheet's error"},
           {"#REF!,word,2\n", "name: '#REF!' is a spreadsheet's error"},
           {"b,word,2,,,,0,1,000,l\n", "more fields than the header has"},
           {"b,word,2,,,,0,1,000,\n", "write min and max without a comma"},
           {"b,word,2,1", "ends in the middle of a row; if the row is whole, add a line end"},
           {"\"b,word,2\n", "a quote is never closed"},
           {"name,area,address,bit,type,role,max,min\n", "this header has 'max'"},
       }) {
    EXPECT_THAT(complaint_about("name,area,address,bit,type,role,min,max,unit\na,word,1\n" +
                                std::string{row}),
                testing::AllOf(testing::StartsWith("t.csv, line 3: "), HasSubstr(cause)));
  }
  EXPECT_THAT(complaint_about("name,area,address,note\nname,area,address,role\n"),
              HasSubstr("line 2: this header has 'role' where the first has 'note'"));
  EXPECT_THAT(complaint_about("a,word,1\n"), HasSubstr("needs the line 'name,area,address'"));
  EXPECT_THAT(complaint_about("name,area,address\n"), HasSubstr("has no rows"));
  EXPECT_THAT(complaint_about("name,area,address,min,Min\n"), HasSubstr("two columns named min"));
  EXPECT_THAT(complaint_about("a,word,1\nname,area,address\n"), HasSubstr("above the header"));
}

TEST(TagFile, ReportsSeveralLinesButNotAll) {
  std::string file = "name,area,address\n";
  for (int row = 0; row < 11; ++row) {
    file += "a,word,\n";
  }
  EXPECT_THAT(complaint_about(file),
              testing::EndsWith("line 10: the address is missing\nt.csv, line 11: the address is "
                                "missing\nThe rest was not checked."));
}

TEST(TagFile, RefusesAColumnThatIsNearlyAKnownOne) {
  for (const auto& [title, meant] : {std::pair{"rol", "role"},
                                     {"Rolle", "role"},
                                     {"decimal", "decimals"},
                                     {"Decimal places", "decimals"},
                                     {"Max.", "max"},
                                     {"minimum", "min"},
                                     {"lenght", "length"},
                                     {"len", "length"},
                                     {"Data Type", "type"},
                                     {"Bit no", "bit"},
                                     {"Units", "unit"}}) {
    const std::string header = std::string{"name,area,address,"} + title;
    EXPECT_THAT(complaint_about(header + "\na,word,1,x\n"),
                HasSubstr(std::string{"name it '"} + meant + "'"));
    EXPECT_EQ(parse_tags(header + ',' + meant + "\na,word,1,x\n").size(), 1U);
  }
  EXPECT_EQ(
      parse_tags("name,area,address,comment,pin,minutes,description,note,note\na,word,1\n").size(),
      1U);
}

TEST(TagFile, ThatCannotBeReadGivesACode) {
  const test::TempDirectory directory;
  const std::filesystem::path file = directory.path() / "t.csv";
  std::error_code error;
  EXPECT_THAT(read_tags(file, error), testing::IsEmpty());
  EXPECT_EQ(error, ErrorKind::bad_input);
  EXPECT_THAT(test::error_from([&] { read_tags(file); }).what(), HasSubstr("t.csv: No such file"));

  std::ofstream{file} << "name,area,address\na,word,1";
  EXPECT_EQ(read_tags(file, error).size(), 1U);
  EXPECT_FALSE(error);
  EXPECT_THAT(parse_tags("name", "t", error), testing::IsEmpty());
  EXPECT_EQ(error, Errc::invalid_argument);
}

}  // namespace
}  // namespace ptlink
