// A held button, values that stream, and a terminal that takes its time over every answer.

#include <gmock/gmock.h>

#include "hmi/core/rig.hpp"

namespace ptlink::test {
namespace {

using namespace std::chrono_literals;
using std::chrono::milliseconds;

struct Slowness {
  milliseconds answer_time;
  bool response;
  bool keeps_the_hold;
  milliseconds patience;  // For three changes at once.
};

class HmiSlowTerminal : public testing::TestWithParam<Slowness> {};

INSTANTIATE_TEST_SUITE_P(, HmiSlowTerminal,
                         testing::Values(Slowness{5ms, true, true, 400ms},
                                         Slowness{50ms, true, true, 1500ms},
                                         Slowness{50ms, false, true, 2500ms},
                                         Slowness{80ms, true, true, 2500ms},
                                         Slowness{150ms, true, false, 2500ms}));

TEST_P(HmiSlowTerminal, NeitherProofsNorStreamsHoldUpAChangeOrARestore) {
  std::vector<Tag> tags = sample_tags_and({sample_marker});
  tags.push_back({.name = "mass", .address = 30});
  tags.push_back({.name = "alarm", .area = Area::bit});
  HmiRig rig{tags, {.response = GetParam().response, .areas = sample_areas}};
  rig.line.set_faults(
      {.only = sim::Direction::to_host, .delay_frame = 1, .delay = GetParam().answer_time});
  rig.set("target", 800);
  rig.begin();
  int cycle = 0;
  const auto stream_until = [&](const std::function<bool()>& done) {
    milliseconds taken{0};
    for (; !done() && taken < 30s; taken += 20ms) {
      rig.set("temperature", ++cycle);
      rig.set("mass", cycle);
      rig.run(20ms);
    }
    return taken;
  };
  rig.terminal.touch(10, 2);
  stream_until([&] { return cycle == 50; });

  rig.set("pump", true);
  rig.set("state", "Alarm");
  rig.set("alarm", true);
  const auto shows_all = [&terminal = rig.terminal] {
    return terminal.word(20) == 8 && terminal.string(0) == "Alarm" && terminal.bit(0) &&
           terminal.numeral(10).raw == 800;
  };
  EXPECT_LE(stream_until(shows_all).count(), GetParam().patience.count());
  stream_until([&] { return cycle == 500; });
  EXPECT_EQ(rig.get("jog").on(), GetParam().keeps_the_hold);

  // The numerals alone are wiped, so that the button stays down.
  for (const int entry : {1, 10, sample_marker.address}) {
    rig.terminal.set_numeral(entry, {});
  }
  EXPECT_LE(stream_until(shows_all).count(), 5000);
}

}  // namespace
}  // namespace ptlink::test
