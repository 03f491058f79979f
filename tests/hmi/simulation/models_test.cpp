// Each model passes a made-up story in which its promise is kept, and flags the same story with one
// fact changed.

#include "hmi/simulation/models.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace ptlink::test::promises {
namespace {

using namespace std::chrono_literals;

constexpr Time when(Duration since_start) {
  return Time{since_start};
}

/// A calm line with one tag, at word 20, whose link comes up at once.
class HmiModels : public testing::Test {
 protected:
  HmiModels() {
    record.end = when(200s);
    record.running = record.reachable = record.online = record.link_reports = {{when(0s), true}};
    track.tag = {.name = "tag", .address = 20, .type = TagType::uint16};
    track.terminal = {{when(0s), 0}};
  }

  [[nodiscard]] Tally judged() const {
    Record whole = record;
    whole.tracks.insert(whole.tracks.begin(), track);
    Tally tally;
    judge(whole, tally);
    return tally;
  }

  void expect_kept() const { EXPECT_THAT(judged().details(), testing::IsEmpty()); }

  void host_writes(Duration time, std::uint32_t value) {
    track.writes.push_back(record.frames.size());
    record.frames.push_back({when(time), wire::Write{.first = 20, .values = {value}}});
    track.terminal.push_back({when(time + 20ms), value, Author::host});
  }

  void program_sets(Duration time, std::uint32_t value) {
    track.sets.push_back({when(time), value});
    track.seen.push_back({when(time), value});
  }

  void wipe(Duration time) {
    record.wipes.push_back(when(time));
    track.terminal.push_back({when(time), 0, Author::wipe});
  }

  void tell(Duration time, const TagValue& value) {
    track.reports.push_back({when(time), value});
    track.seen.push_back({when(time), value});
  }

  /// A switch that is down from 10 s to 10.2 s. Only the press is announced.
  void press() {
    track.tag = {.name = "jog", .address = 20, .bit = 0, .role = TagRole::button};
    track.terminal = {{when(0s), false}, {when(10s), true}, {when(10200ms), false}};
    track.sightings = {{when(10s), when(10020ms), Sighting::Kind::notification}};
    tell(10020ms, true);
  }

  /// An input that starts as 5, and where the operator enters `value` at 20 s, unannounced.
  void enter_silently(int value) {
    track.tag.role = TagRole::input;
    track.terminal = {{when(0s), 5}, {when(20s), value, Author::person}};
    track.seen = {{when(1s), 5}};
    track.sightings = {{when(19s), when(19020ms)}};
  }

  Record record;
  Track track;
};

TEST_F(HmiModels, AnOutdatedValueIsFlagged) {
  program_sets(10s, 1);
  host_writes(10s, 1);
  program_sets(20s, 2);
  host_writes(20s, 2);
  expect_kept();
  host_writes(30s, 1);
  EXPECT_EQ(judged()[Row::wrong_value], 1U);
}

TEST_F(HmiModels, AnEarlySyncIsFlagged) {
  program_sets(10s, 1);
  host_writes(10s, 1);
  record.syncs = {{when(10s), when(10030ms), true}};
  expect_kept();
  record.syncs[0].ended = when(10010ms);
  EXPECT_EQ(judged()[Row::wrong_sync], 1U);
}

TEST_F(HmiModels, StayingOnlineThroughAnOutageIsFlagged) {
  record.reachable = {{when(0s), true}, {when(10s), false}, {when(12s), true}};
  expect_kept();
  record.reachable.back().time = when(30s);
  EXPECT_EQ(judged()[Row::wrong_link], 1U);
}

TEST_F(HmiModels, AHoldThatOutlastsItsProofIsFlagged) {
  press();
  tell(10500ms, false);
  expect_kept();
  track.seen.back().time = track.reports.back().time = when(10560ms);
  EXPECT_EQ(judged()[Row::unproven_hold], 1U);
}

TEST_F(HmiModels, LettingGoOnACalmLineIsFlagged) {
  press();
  tell(10100ms, false);
  EXPECT_EQ(judged()[Row::dropped_hold], 1U);
}

TEST_F(HmiModels, ASwitchThatWasOnlyFoundOnIsNoPress) {
  press();
  tell(10300ms, false);
  track.sightings[0].kind = Sighting::Kind::reply;
  EXPECT_EQ(judged()[Row::phantom_press], 1U);
}

TEST_F(HmiModels, AReleaseThatIsNotReportedIsFlagged) {
  press();
  track.seen.push_back({when(10300ms), false});
  EXPECT_EQ(judged()[Row::phantom_press], 1U);
}

TEST_F(HmiModels, ALateRestoreIsFlaggedUnlessTheLineWasDown) {
  program_sets(10s, 7);
  host_writes(10s, 7);
  wipe(20s);
  host_writes(26s, 7);
  EXPECT_EQ(judged()[Row::not_healed], 1U);
  record.add_trouble({when(20s), when(22s)});
  expect_kept();
}

TEST_F(HmiModels, AValueThatNeverArrivesIsFlaggedUnlessItsFrameWasForged) {
  program_sets(10s, 7);
  track.forgeries = {when(9s)};
  EXPECT_EQ(judged()[Row::starved], 1U);
  track.forgeries = {when(10020ms)};
  expect_kept();
  EXPECT_EQ(judged()[Row::forgery], 1U);
}

TEST_F(HmiModels, TheZeroOfAWipeIsNoEntry) {
  enter_silently(0);
  track.sightings.push_back({when(21s), when(21020ms)});
  tell(21020ms, 0);
  expect_kept();
  track.terminal.back().author = Author::wipe;
  EXPECT_EQ(judged()[Row::phantom_entry], 1U);
}

TEST_F(HmiModels, AWipeMayPassForAPolledZeroOnlyIfItTookNoTime) {
  enter_silently(0);
  track.polled = true;
  track.terminal.back().author = Author::wipe;
  tell(21020ms, 0);
  EXPECT_EQ(judged()[Row::instant_wipe], 1U);
  record.reachable.push_back({when(19s), false});
  record.reachable.push_back({when(21s), true});
  EXPECT_EQ(judged()[Row::phantom_entry], 1U);
}

TEST_F(HmiModels, AnEntryThatIsFoundLateIsFlagged) {
  enter_silently(9);
  track.sightings.push_back({when(29s), when(29020ms)});
  tell(29020ms, 9);
  expect_kept();
  track.seen.back().time = track.reports.back().time = when(31s);
  EXPECT_EQ(judged()[Row::lost_entry], 1U);
}

TEST_F(HmiModels, AnEntryMayBeWrittenOverOnlyForAReason) {
  enter_silently(9);
  host_writes(22s, 5);
  EXPECT_EQ(judged()[Row::lost_entry], 1U);
  track.sets = {{when(22s), 5}};
  expect_kept();
  EXPECT_EQ(judged()[Row::destroyed_entry], 1U);
}

TEST_F(HmiModels, AMissedZeroIsALimitOnlyWithNoTagToTellBy) {
  enter_silently(0);
  host_writes(22s, 5);
  expect_kept();
  EXPECT_EQ(judged()[Row::ambiguous_zero], 1U);
  Track other = track;
  other.tag.address = 30;
  other.terminal.resize(1);
  other.writes.clear();
  record.tracks = {other};
  EXPECT_EQ(judged()[Row::lost_entry], 1U);
}

TEST_F(HmiModels, ARejectedEntryMustBePutBack) {
  enter_silently(9);
  track.tag.max = 8;
  track.sightings.push_back({when(21s), when(21020ms)});
  track.rejections = {{when(21020ms), 9}};
  EXPECT_EQ(judged()[Row::not_put_back], 1U);
  host_writes(21020ms, 5);
  expect_kept();
}

TEST_F(HmiModels, AFrameThatOvertakesAFreshChangeIsFlagged) {
  program_sets(10s, 1);
  record.frames = {{when(9990ms), wire::Read{.area = Area::numeral}}};
  host_writes(10050ms, 1);
  expect_kept();
  record.frames[0].time = when(10010ms);
  EXPECT_EQ(judged()[Row::overtaken], 1U);
}

TEST_F(HmiModels, ABusyIdleLineIsFlagged) {
  record.traffic = {{when(100s), 10'000}};
  expect_kept();
  record.traffic[0].bytes = 20'000;
  EXPECT_EQ(judged()[Row::busy_line], 1U);
}

TEST_F(HmiModels, AWriteThatReachesANeighbourIsFlagged) {
  track.tag.bit = 3;
  const auto flagged = [this](std::uint32_t value, WordOp op) {
    record.frames = {{when(1s), wire::Write{.first = 20, .values = {value}, .op = op}}};
    return judged()[Row::foreign_write] == 1;
  };
  EXPECT_FALSE(flagged(0x0008, WordOp::bit_or));
  EXPECT_FALSE(flagged(0xFFF7, WordOp::bit_and));
  EXPECT_TRUE(flagged(0x0008, WordOp::overwrite));
  EXPECT_TRUE(flagged(0x0018, WordOp::bit_or));
  EXPECT_TRUE(flagged(0xFFF3, WordOp::bit_and));
  track.tag.role = TagRole::button;
  EXPECT_TRUE(flagged(0xFFF7, WordOp::bit_and));
}

}  // namespace
}  // namespace ptlink::test::promises
