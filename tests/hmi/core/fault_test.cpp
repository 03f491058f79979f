// Tags that the terminal refuses, or does not keep as written.

#include <gmock/gmock.h>

#include "hmi/core/rig.hpp"

namespace ptlink::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

/// The screen data gives numeral 1 one word, string 0 ten, and word 30 to the terminal itself.
void narrow(sim::Terminal& terminal) {
  terminal.set_numeral(1, {terminal.numeral(1).raw & 0xFFFFU});
  terminal.set_string(0, terminal.string(0).substr(0, 20));
  terminal.set_word(30, 0);
}

class HmiFaults : public testing::TestWithParam<bool> {
 protected:
  void SetUp() override {
    rig.after_each_step = [this] {
      narrow(rig.terminal);
    };
    rig.set("target", 800);
    rig.set("total", 5);
    rig.begin();
  }

  HmiRig rig{{{.name = "total", .area = Area::numeral, .address = 1},
              {.name = "target", .area = Area::numeral, .address = 10, .role = TagRole::input},
              {.name = "state", .area = Area::string},
              {.name = "taken", .address = 30}},
             {.response = GetParam(), .areas = sample_areas}};
};

INSTANTIATE_TEST_SUITE_P(WithResponse, HmiFaults, testing::Bool());

TEST_P(HmiFaults, AValueThatIsCutIsOneFaultUntilOneFits) {
  const TagValue long_text = "A text of more than twenty letters";
  for (const auto& [name, too_wide, narrower] :
       {std::tuple<std::string, TagValue, TagValue>{"total", 70000, 7},
        {"state", long_text, "Short"}}) {
    rig.set(name, too_wide);
    EXPECT_EQ(rig.sync(), name + ": the terminal does not keep what is written");
    rig.frames.clear();
    rig.run(60s);
    EXPECT_THAT(rig.changes(), ElementsAre(name + ": the terminal does not keep what is written"));
    EXPECT_LE(rig.writes().size(), 13U);

    rig.set(name, narrower);
    EXPECT_EQ(rig.sync(), "");
    EXPECT_THAT(rig.changes(), ElementsAre(name + " recovered"));
  }
}

TEST_P(HmiFaults, AWordThatIgnoresWritesIsNoLossOfMemory) {
  rig.set("taken", 5);
  rig.run(60s);
  EXPECT_THAT(rig.changes(), ElementsAre(StartsWith("taken: ")));
}

TEST_P(HmiFaults, ACounterThatOutgrowsItsNumeralIsOneFaultAndStillMoves) {
  for (int count = 65000; count < 68000; ++count) {
    rig.set("total", count);
    rig.run(20ms);
  }
  EXPECT_THAT(rig.changes(), ElementsAre(StartsWith("total: ")));
  EXPECT_GT(rig.terminal.numeral(1).raw, 67980U - 0x10000);
}

TEST(HmiRefusals, ATagPastTheTablesEndIsReportedAndHoldsUpNoOther) {
  HmiRig rig{{{.name = "last", .area = Area::numeral, .address = 511},
              {.name = "beyond", .area = Area::numeral, .address = 512}},
             {.numeral_count = 512, .areas = sample_areas}};
  rig.set("last", 1);
  rig.set("beyond", 2);
  EXPECT_THAT(rig.sync(), StartsWith("beyond: "));
  EXPECT_EQ(rig.terminal.numeral(511).raw, 1U);
  rig.run(20s);
  EXPECT_THAT(rig.changes(), ElementsAre(HasSubstr("beyond: "), "link up"));
}

TEST(HmiRefusals, WithoutItsMarkerThePanelStillHeals) {
  HmiRig rig{sample_tags_and({sample_marker}), {.numeral_count = 256, .areas = sample_areas}};
  rig.set("temperature", 23.7);
  rig.set("target", 800);
  EXPECT_THAT(rig.sync(), StartsWith("marker: "));
  rig.changes();
  rig.wipe();
  rig.run(5s);
  EXPECT_THAT(rig.changes(), ElementsAre(StartsWith("restored target: ")));
  EXPECT_EQ(rig.terminal.numeral(10).raw, 800U);
}

}  // namespace
}  // namespace ptlink::test
