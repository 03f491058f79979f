// Each judge passes a made-up story in which its promise is kept, and flags the same story with one
// fact changed.

#include "hmi/simulation/judges.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace ptlink::test::promises {
namespace {

using namespace std::chrono_literals;

constexpr Time when(Duration since_start) {
  return Time{since_start};
}

/// A calm line with one tag, at word 20, whose link comes up at once.
class HmiJudges : public testing::Test {
 protected:
  HmiJudges() {
    record.end = when(200s);
    record.first_contact = when(0s);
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
  void expect_once(Row row) const { EXPECT_EQ(judged()[row], 1U) << Tally::name_of(row); }

  void host_writes(Duration time, std::uint32_t value) {
    track.writes.push_back(record.frames.size());
    record.frames.push_back({when(time), wire::Write{.first = 20, .values = {value}}, 14, {0}});
    track.terminal.push_back({when(time + 20ms), value, Author::host});
  }

  void program_sets(Duration time, std::uint32_t value) {
    track.sets.push_back({when(time), value});
    track.seen.push_back({when(time), value});
  }

  void show(Duration time, std::uint32_t value) {
    program_sets(time, value);
    host_writes(time, value);
  }

  void wipe(Duration time) {
    record.losses.push_back(when(time));
    track.terminal.push_back({when(time), 0, Author::loss});
  }

  /// A frame tells the host what the terminal holds last.
  void hear(Duration time, Sighting::Kind kind = Sighting::Kind::reply) {
    track.sightings.push_back({track.terminal.size() - 1, when(time - 20ms), when(time), kind});
  }

  void tell(Duration time, const TagValue& value, Author author = Author::person) {
    track.reports.push_back({when(time), value, author});
    track.seen.push_back({when(time), value});
  }

  /// A switch that is down from 10 s to 10.2 s. Only the press is announced.
  void press() {
    track.tag = {.name = "jog", .address = 20, .bit = 0, .role = TagRole::button};
    track.terminal = {{when(0s), false}, {when(10s), true, Author::person}};
    hear(10020ms, Sighting::Kind::notification);
    track.terminal.push_back({when(10200ms), false, Author::person});
  }

  void count_press() {
    tell(10020ms, true);
    tell(10500ms, false, Author::host);
  }

  /// An input that starts as 5, and where the operator enters `value` at 20 s, unannounced.
  void enter_silently(int value) {
    track.tag.role = TagRole::input;
    track.terminal = {{when(0s), 5}};
    track.seen = {{when(1s), 5}};
    hear(1s);
    track.terminal.push_back({when(20s), value, Author::person});
  }

  Record record;
  Track track;
};

TEST_F(HmiJudges, AnOutdatedValueIsFlagged) {
  show(10s, 1);
  show(20s, 2);
  expect_kept();
  host_writes(30s, 1);
  expect_once(Row::wrong_value);
}

TEST_F(HmiJudges, AnEarlySyncIsFlagged) {
  show(10s, 1);
  record.syncs = {{when(10s), when(10030ms), true}};
  expect_kept();
  record.syncs[0].ended = when(10010ms);
  expect_once(Row::wrong_sync);
}

TEST_F(HmiJudges, APressThatReachedTheHostMustBeReportedOnce) {
  press();
  expect_once(Row::silent_press);
  count_press();
  expect_kept();
  track.lates = {when(11s)};
  expect_once(Row::phantom_press);
}

TEST_F(HmiJudges, APressIsLateOnlyAfterThreeSecondsOfSilence) {
  press();
  track.lates = {when(10020ms)};
  record.waits = record.full_waits = {{when(6s), when(10050ms)}};
  expect_kept();
  record.waits = record.full_waits = {{when(8s), when(10050ms)}};
  expect_once(Row::timely_press_refused);
}

TEST_F(HmiJudges, APressThatWaitedForASuspendedHostCountsOnlyForAStop) {
  press();
  count_press();
  record.suspensions = {{when(5s), when(10020ms)}};
  expect_once(Row::late_press_counted);
  track.tag.role = TagRole::stop;
  expect_kept();
}

TEST_F(HmiJudges, AHoldEndsInTimeAndWithAReason) {
  press();
  count_press();
  track.reports.back().author = Author::person;
  expect_once(Row::silent_release);
  track.reports.back().time = track.seen.back().time = when(10600ms);
  expect_once(Row::unproven_hold);
}

TEST_F(HmiJudges, AHoldIsCutOnlyByTrouble) {
  press();
  tell(10020ms, true);
  tell(10100ms, false, Author::host);
  expect_once(Row::dropped_hold);
  record.troubles = {{when(10050ms), when(10400ms)}};
  expect_kept();
}

TEST_F(HmiJudges, AnEntryMustBeFoundInTime) {
  enter_silently(7);
  hear(25s);
  expect_once(Row::lost_entry);
  tell(25s, 7);
  expect_kept();
}

TEST_F(HmiJudges, AnEntryThatWasReadIsNeverWrittenOverInSilence) {
  enter_silently(0);
  hear(25s);
  host_writes(25s, 5);
  expect_once(Row::silent_overwrite);
  record.restores = track.restores = {when(25s)};
  EXPECT_EQ(judged()[Row::silent_overwrite], 0U);
  expect_once(Row::false_restore);
}

TEST_F(HmiJudges, AWipesZeroPassesForAnEntryOnlyWithAWarning) {
  enter_silently(0);
  track.terminal.pop_back();
  wipe(20s);
  hear(25s);
  tell(25s, 0);
  expect_once(Row::missed_loss);
  record.warnings = {{when(25s), "give it a marker"}};
  expect_kept();
  expect_once(Row::loss_taken_for_entry);
}

TEST_F(HmiJudges, ALossIsReportedAndHealed) {
  show(10s, 1);
  wipe(20s);
  expect_once(Row::missed_loss);
  EXPECT_GT(judged()[Row::not_healed], 0U);
  record.restores = {when(22s)};
  host_writes(22s, 1);
  expect_kept();
}

TEST_F(HmiJudges, ARefusedTagGetsOneFaultAndRecovers) {
  track.ailment = {.lasts = {when(10s), when(60s)}, .refuses = true, .refusals = {when(10s)}};
  expect_once(Row::wrong_fault);
  track.faulty = {{when(11s), true}};
  expect_once(Row::wrong_fault);
  track.faulty.push_back({when(65s), false});
  expect_kept();
}

TEST_F(HmiJudges, ALoneChangeGoesNext) {
  program_sets(10s, 1);
  record.frames.push_back({when(9990ms), wire::Control::ping});
  host_writes(10050ms, 1);
  expect_kept();
  record.frames[0].time = when(10010ms);
  expect_once(Row::overtaken);
}

TEST_F(HmiJudges, ABusyIdleLineIsFlagged) {
  record.traffic = {{when(100s), 15'000}};
  expect_kept();
  record.traffic[0].bytes = 20'000;
  expect_once(Row::busy_line);
}

TEST_F(HmiJudges, AWriteBesideTheTagsIsFlagged) {
  record.frames.push_back({when(10s), wire::Write{.first = 20, .values = {1, 2}}});
  expect_once(Row::foreign_write);
}

}  // namespace
}  // namespace ptlink::test::promises
