// get and set, and how the tag file is found.

#include <fmt/format.h>

#include "cli/tags/tank_fixture.hpp"

namespace ptlink::test {
namespace {

using sim::Terminal;
using testing::ElementsAre;
using testing::HasSubstr;

class GetSet : public TankTest {
 protected:
  // The frames that were sent, without their checksums and the read that opens a session.
  std::vector<std::string> frames() {
    constexpr std::size_t tail = std::string_view{"00\\r"}.size();
    std::vector<std::string> bodies;
    const std::string sent = bench.sent();
    for (std::size_t start = sent.find("\\r") + 2; start < sent.size();) {
      const std::size_t end = sent.find("\\r", start) + 2;
      bodies.push_back(sent.substr(start + 2, end - start - 2 - tail));
      start = end;
    }
    return bodies;
  }
};

TEST_F(GetSet, GetPrintsAllTagsAndReadsNeighboursTogether) {
  bench.call(&Terminal::set_numeral, 1, Numeral{237});
  bench.call(&Terminal::set_numeral, 10, Numeral{800});
  bench.call(&Terminal::set_string, 0, "Füllen");
  bench.call(&Terminal::set_word, 20, std::uint16_t{0x0008});
  bench.call(&Terminal::set_word, 21, std::uint16_t{0x999A});
  bench.call(&Terminal::set_word, 22, std::uint16_t{0x41BD});
  EXPECT_EQ(run("get --json"),
            prints(R"({"values":{"temperature":23.7,"level":0,"target":800,"state":"Füllen",)"
                   R"("pump":true,"flow":23.7,"start":false,"jog":false}})"
                   "\n"));
  EXPECT_THAT(frames(), ElementsAre("RM1002003", "RM90102", "RN1000102", "RN90010", "RS1000001"));
  EXPECT_EQ(run("get pump temperature pump"), prints("name         value  unit\n"
                                                     "pump            on\n"
                                                     "temperature   23.7  °C\n"));
}

TEST_F(GetSet, GetNeverSplitsAValueBetweenRequests) {
  std::string csv = "name,area,address,type\nfirst,word,0,\n";
  for (int address = 1; address < 100; address += 2) {
    csv += fmt::format("w{0},word,{0},int32\n", address);
  }
  use_tags(csv);
  EXPECT_EQ(run("get").status, 0);
  EXPECT_THAT(frames(), ElementsAre("RM1000099", "RM1009902"));
}

TEST_F(GetSet, GetMarksABadValueAndGoesOn) {
  bench.call(&Terminal::set_numeral, 2, Numeral{0xAB});
  const std::string line = "{\"values\":{\"level\":null,\"target\":0}}\n";
  EXPECT_EQ(run("get level target --json --numerals bcd"),
            (ToolResult{1, line, "ptlink: 'level' holds no valid bcd32\n"}));
  const ToolResult polled = run("get level target --json --numerals bcd --interval 1 --count 2");
  EXPECT_EQ(polled.status, 1);
  EXPECT_EQ(polled.out, line + line);
}

TEST_F(GetSet, ANumeralWithNoTypeFollowsNumeralsWhateverTheAreasUse) {
  bench.call(&Terminal::set_numeral, 2, Numeral{0xF0000012});
  EXPECT_THAT(run("get level --json").out, HasSubstr(":-268435438}"));
  EXPECT_THAT(run("get level --json --numerals raw").out, HasSubstr(":4026531858}"));
  EXPECT_THAT(run("get level --json --numerals bcd --area-coding binary").out, HasSubstr(":-12}"));
}

TEST_F(GetSet, AStringWithNoLengthFollowsLength) {
  use_tags("name,area,address\nnote,string,3\n");
  EXPECT_THAT(run("set note=12345 --length 4"), fails(2, "too long"));
  EXPECT_EQ(run("set note=a=b --length 4").status, 0);
  EXPECT_EQ(bench.call(&Terminal::raw_string, 3), "a=b ");
}

TEST_F(GetSet, SetCodesEachValueAndLeavesABitsNeighbours) {
  bench.call(&Terminal::set_word, 20, std::uint16_t{0x8001});
  EXPECT_EQ(run("set temperature=-23.74 pump=on state=007 flow=23.7 --verify"),
            prints("Wrote temperature = -23.7 °C, pump = on, state = \"007\", flow = 23.7.\n"));
  EXPECT_EQ(numeral(1), 0xFFFFFF13);
  EXPECT_EQ(bench.call(&Terminal::word, 20), 0x8009);
  EXPECT_EQ(bench.call(&Terminal::word, 22), 0x41BD);
  EXPECT_EQ(bench.call(&Terminal::raw_string, 0), "007     ");
  EXPECT_THAT(frames(), testing::Contains("RN90001"));

  EXPECT_EQ(run("set pump=0 target=0x10 --json"),
            prints("{\"written\":2,\"values\":{\"pump\":false,\"target\":16}}\n"));
  EXPECT_EQ(bench.call(&Terminal::word, 20), 0x8001);
}

TEST_F(GetSet, SetSendsNothingUnlessAllIsRight) {
  for (const auto& [assignment, cause] : {std::pair{"target=1001", "out of range"},
                                          {"target=ten", "'ten'"},
                                          {"target", "NAME=VALUE"},
                                          {"jog=1", "button"},
                                          {"pump=2", "'2'"},
                                          {"nothing=1", "no tag 'nothing'"},
                                          {"level=2", "twice"},
                                          {"state=123456789", "too long"},
                                          {"state=Łódź", "state"}}) {
    EXPECT_THAT(run(std::string{"set level=1 "} + assignment), fails(2, cause)) << assignment;
  }
  EXPECT_EQ(bench.sent(), "");
}

TEST_F(GetSet, AStopAMarkerAndAHeartbeatAreReadButNotSet) {
  use_tags(tags_of_other_roles);
  EXPECT_THAT(run("set halt=1"), fails(2, "is a button"));
  EXPECT_THAT(run("set check=1"), fails(2, "is a marker"));
  EXPECT_THAT(run("set alive=1"), fails(2, "is a heartbeat"));
  EXPECT_EQ(bench.sent(), "");
  bench.call(&Terminal::set_numeral, 499, Numeral{77});
  EXPECT_EQ(run("get halt check alive --json"),
            prints("{\"values\":{\"halt\":false,\"check\":77,\"alive\":false}}\n"));
}

TEST_F(GetSet, SetCutsAndTransliteratesOnRequest) {
  EXPECT_EQ(run("set state=Łódź-Kaliska --cut --transliterate").status, 0);
  EXPECT_EQ(bench.call(&Terminal::string, 0), "Lódz-Kal");
}

TEST_F(GetSet, SetSaysWhatWasWrittenBeforeAFailure) {
  use_tags("name,area,address\na,numeral,1\nb,numeral,600\nc,numeral,2\n");
  EXPECT_THAT(run("set a=1 b=2 c=3"), fails(1, "Stopped at 'b'. Confirmed: a = 1."));
  EXPECT_EQ(numeral(1), 1U);
  EXPECT_EQ(numeral(2), 0U);
}

TEST_F(GetSet, ABadOrMissingTagFileIsNamed) {
  EXPECT_THAT(bench.run("get"), fails(2, "--tags FILE"));
  EXPECT_THAT(bench.run("get --tags nowhere.csv"), fails(2, "nowhere.csv"));
  EXPECT_THAT(run("get levle"), fails(2, "no tag 'levle'"));
  EXPECT_THAT(run("get --control-area 100"), fails(2, "tank.csv, line 8"));
  EXPECT_EQ(bench.sent(), "");
}

TEST_F(GetSet, AConfigurationFileNamesTheTagsFromItsOwnFolder) {
  const ToolResult level = prints("{\"values\":{\"level\":0}}\n");
  const auto with = [this](const std::string& path) {
    return Arguments{"--config", scratch.write("tank.conf", "json = on\ntags = " + path)};
  };
  EXPECT_EQ(bench.run("get level", with("tank.csv")), level);
  EXPECT_EQ(bench.run("get level", with(tag_file)), level);
  EXPECT_EQ(bench.run("get level", with("nowhere.csv") + Arguments{"--tags", tag_file}), level);
  EXPECT_EQ(bench.run("ping", with("nowhere.csv")).status, 0);
}

}  // namespace
}  // namespace ptlink::test
