#include <limits>
#include <optional>

#include <gmock/gmock.h>

#include <ptlink/panel.hpp>

#include "panel/frames.hpp"

namespace ptlink::test {
namespace {

class MirrorTest : public testing::Test {
 protected:
  /// Flushes, and has the terminal confirm that many items.
  Frames flush(int confirmed = std::numeric_limits<int>::max()) {
    const Mirror::Flush started = mirror.begin_flush();
    mirror.end_flush(started, Written{confirmed});
    return frames_of(started.batch());
  }

  /// Flushes until no event can cross a write any more.
  void settle() {
    flush();
    ASSERT_EQ(flush(), Frames{});
  }

  void set_words(int first, std::initializer_list<std::uint16_t> values) {
    for (const std::uint16_t value : values) {
      mirror.set_word(first++, value);
    }
  }

  static SystemEvent status(std::uint16_t bits) { return {.first = 111, .values = {bits}}; }

  Mirror mirror{SystemAreas{.control = 100, .notify = 110}};
};

TEST_F(MirrorTest, SendsOnlyTheLatestOfWhatChanged) {
  EXPECT_FALSE(mirror.pending());
  mirror.set_word(1, 1);
  mirror.set_word(1, 0);
  mirror.set_numeral(142, Numeral::from(1200));
  mirror.set_string(3, "Füll", 6);
  mirror.set_bit(7, true);
  EXPECT_TRUE(mirror.pending());
  EXPECT_EQ(flush(), (Frames{"WM800010", "WN801424B0", "WS00003F\xFCll  ", "WB800070001"}));
  EXPECT_FALSE(mirror.pending());

  mirror.set_word(1, 5);
  mirror.set_word(1, 0);
  mirror.set_string(3, "Füll ", 6);
  EXPECT_FALSE(mirror.pending());
  mirror.set_bit(7, false);
  EXPECT_EQ(flush(), Frames{"WB800070000"});
}

TEST_F(MirrorTest, RestoresAfterASilenceThatMayHideARestart) {
  mirror.set_numeral(1, Numeral::from(800));
  settle();
  mirror.observe(EventsLost{});
  EXPECT_FALSE(mirror.pending());
  mirror.observe(EventsLost{.after_silence = true});
  EXPECT_EQ(flush(), Frames{"WN80001320"});
}

TEST_F(MirrorTest, GivesValuesBack) {
  EXPECT_EQ(mirror.word(1), std::nullopt);
  EXPECT_EQ(mirror.numeral(1), std::nullopt);
  EXPECT_EQ(mirror.string(1), std::nullopt);
  EXPECT_EQ(mirror.bit(1), std::nullopt);
  mirror.set_word(1, 0xABCD);
  mirror.set_numeral(1, Numeral::from(-2));
  mirror.set_raw_string(1, "\xE4 ");
  mirror.set_bit(1, false);
  EXPECT_EQ(mirror.word(1), 0xABCD);
  EXPECT_EQ(mirror.numeral(1), Numeral{0xFFFFFFFE});
  EXPECT_EQ(mirror.string(1), "ä");
  EXPECT_EQ(mirror.bit(1), false);
}

TEST_F(MirrorTest, JoinsRunsButNeverOverACellThatIsNotSet) {
  set_words(0, {1, 2, 3});
  set_words(4, {5});
  EXPECT_EQ(flush(), (Frames{"WM00000031,2,3", "WM800045"}));
  set_words(0, {7, 2, 8});
  EXPECT_EQ(flush(), Frames{"WM00000037,2,8"});
  mirror.forget(Area::word, 1);
  mirror.restore();
  EXPECT_EQ(flush(), (Frames{"WM800007", "WM800028", "WM800045"}));
}

TEST_F(MirrorTest, FillsAndClearsEqualRuns) {
  for (int address = 0; address < 90; ++address) {
    mirror.set_word(address, 0x1234);
    mirror.set_numeral(address, Numeral{0});
    mirror.set_string(address, "");
    mirror.set_bit(address, false);
  }
  EXPECT_EQ(flush(), (Frames{"FM0000000891234", "CN000000089", "CS000000089", "CB000000089"}));
}

TEST_F(MirrorTest, PacksBitsAsTheManualDoes) {
  for (int entry = 51; entry <= 70; ++entry) {
    mirror.set_bit(entry, false);
  }
  for (const int entry : {51, 52, 57, 60, 61, 63, 64, 66, 67, 68, 69, 70}) {
    mirror.set_bit(entry, true);
  }
  EXPECT_EQ(flush(), Frames{"WB0005120B643,000F"});
}

TEST_F(MirrorTest, AsksToVerifyEveryWrite) {
  set_words(0, {9, 9, 9, 9, 9, 9, 9, 9});
  mirror.set_word(20, 1);
  mirror.set_string(0, "a");
  mirror.set_string(1, "");
  const Mirror::Flush started = mirror.begin_flush({.verify = true});
  ASSERT_EQ(started.batch().writes.size(), 4U);
  for (const AnyWrite& write : started.batch().writes) {
    EXPECT_TRUE(std::visit([](const auto& command) { return command.verify; }, write));
  }
}

TEST_F(MirrorTest, RefusesBadValuesAndKeepsTheOldOnes) {
  mirror.set_string(0, "old");
  flush();
  EXPECT_REFUSED(mirror.set_word(10000, 0), Errc::out_of_range, "0-9999");
  EXPECT_REFUSED(mirror.set_bit(-1, true), Errc::out_of_range, "0-999");
  EXPECT_REFUSED(mirror.set_string(500, "a"), Errc::out_of_range, "0-499");
  EXPECT_REFUSED(mirror.set_string(0, "abc", 2), Errc::text_too_long, "too long");
  EXPECT_REFUSED(mirror.set_string(0, "", -1), Errc::invalid_argument, "length");
  EXPECT_REFUSED(mirror.set_string(0, "a\r"), Errc::text_has_delimiter, "CR");
  EXPECT_EQ(error_from([&] { mirror.set_string(0, "€"); }).code(), Errc::text_not_in_charset);
  EXPECT_REFUSED(mirror.set_word(103, 0), Errc::invalid_argument, "control area");
  EXPECT_REFUSED(mirror.set_numeral(247, {}), Errc::invalid_argument, "clock");
  EXPECT_REFUSED(mirror.set_numeral(255, {}), Errc::invalid_argument, "clock");
  EXPECT_FALSE(mirror.pending());
  EXPECT_EQ(mirror.string(0), "old");
}

TEST_F(MirrorTest, KeepsWhatWasNotConfirmedPending) {
  set_words(0, {1, 2, 3});
  set_words(10, {4});
  EXPECT_EQ(flush(0), (Frames{"WM00000031,2,3", "WM800104"}));
  EXPECT_EQ(flush(3), (Frames{"WM00000031,2,3", "WM800104"}));
  EXPECT_TRUE(mirror.pending());
  EXPECT_EQ(flush(1), Frames{"WM800104"});
  EXPECT_FALSE(mirror.pending());
}

TEST_F(MirrorTest, WritesTheOldValueAgainAfterAWriteInDoubt) {
  mirror.set_word(0, 1);
  flush();
  mirror.set_word(0, 2);
  flush(0);
  mirror.set_word(0, 1);
  EXPECT_EQ(flush(), Frames{"WM800001"});
}

TEST_F(MirrorTest, AnAreaThatKeepsFailingDoesNotHoldUpTheOthers) {
  mirror.set_numeral(1999, Numeral{1});
  mirror.set_bit(0, true);
  EXPECT_EQ(flush(0), (Frames{"WN819991", "WB800000001"}));
  EXPECT_EQ(flush(1), (Frames{"WB800000001", "WN819991"}));
  mirror.forget(Area::numeral, 1999);
  EXPECT_FALSE(mirror.pending());
}

TEST_F(MirrorTest, TakesNewValuesWhileAFlushIsInFlight) {
  mirror.set_word(0, 1);
  flush();
  mirror.set_word(0, 2);
  const Mirror::Flush first = mirror.begin_flush();
  EXPECT_TRUE(mirror.pending());
  mirror.set_word(0, 1);
  EXPECT_EQ(flush(), Frames{});
  mirror.end_flush(first, Written{1});
  EXPECT_EQ(flush(), Frames{"WM800001"});
}

TEST_F(MirrorTest, AFlushThatIsDroppedCountsAsFailed) {
  mirror.set_word(0, 1);
  static_cast<void>(mirror.begin_flush());
  EXPECT_TRUE(mirror.pending());
  EXPECT_EQ(flush(), Frames{"WM800001"});
}

TEST_F(MirrorTest, AnOldFlushCannotConfirmANewOne) {
  mirror.set_word(0, 1);
  const Mirror::Flush first = mirror.begin_flush();
  mirror.end_flush(first, Written{1});
  mirror.set_word(0, 2);
  const Mirror::Flush second = mirror.begin_flush();
  mirror.end_flush(first, Written{1});
  mirror.end_flush(second, Written{0});
  EXPECT_EQ(flush(), Frames{"WM800002"});
}

TEST_F(MirrorTest, TakesInEntriesEvenOverUnsentValues) {
  mirror.set_numeral(142, Numeral{1});
  mirror.set_string(210, "a", 8);
  mirror.set_word(5, 1);
  settle();
  mirror.set_numeral(142, Numeral{2});
  mirror.observe(NumeralEvent{142, Numeral{240}});
  mirror.observe(StringEvent{.entry = 210, .text = "OMRON", .bytes = "OMRON"});
  mirror.observe(MemoryEvent{4, {7, 8, 9}});
  mirror.observe(NumeralEvent{143, Numeral{1}});
  mirror.observe(StringEvent{.entry = 211, .text = "b", .bytes = "b"});
  mirror.observe(TouchEvent{6, 1, 1});
  EXPECT_EQ(mirror.numeral(142), Numeral{240});
  EXPECT_EQ(flush(), Frames{});
  mirror.restore();
  EXPECT_EQ(flush(), (Frames{"WM800058", "WN80142F0", "WS00210OMRON   "}));
}

TEST_F(MirrorTest, TheApplicationCanRejectAnEntry) {
  mirror.set_numeral(1, Numeral{5});
  settle();
  mirror.observe(NumeralEvent{1, Numeral{999}});
  mirror.set_numeral(1, Numeral{5});
  EXPECT_EQ(flush(), Frames{"WN800015"});
}

TEST_F(MirrorTest, WritesBackAnEntryThatCameDuringAFlush) {
  mirror.set_numeral(1, Numeral{5});
  const Mirror::Flush started = mirror.begin_flush();
  mirror.observe(NumeralEvent{1, Numeral{9}});
  mirror.end_flush(started, Written{1});
  EXPECT_EQ(flush(), Frames{"WN800019"});
}

TEST_F(MirrorTest, WritesBackAnEntryThatWaitedBehindOtherEvents) {
  mirror.set_numeral(1, Numeral{5});
  flush();
  for (int waiting = 0; waiting < 3; ++waiting) {
    mirror.observe(TouchEvent{50, 1, 1});
    EXPECT_EQ(flush(), Frames{});
  }
  mirror.observe(NumeralEvent{1, Numeral{9}});
  EXPECT_EQ(flush(), Frames{"WN800019"});
}

TEST_F(MirrorTest, DoesNotJoinFramesOverAnInputField) {
  set_words(0, {1, 2, 3});
  settle();
  mirror.observe(TouchEvent{.word = 1, .value = 0, .changed = 2});
  set_words(0, {4, 0, 5});
  EXPECT_EQ(flush(), (Frames{"WM800004", "WM800025"}));
}

TEST_F(MirrorTest, MergesATouchWithUnsentBits) {
  mirror.set_word(0, 0x0001);
  settle();
  mirror.set_word(0, 0x0002);
  mirror.observe(TouchEvent{.word = 0, .value = 0x0101, .changed = 0x0100});
  EXPECT_EQ(flush(), Frames{"WM80000102"});
}

TEST_F(MirrorTest, MergesATouchThatCrossedAWrite) {
  mirror.set_word(0, 0x0002);
  flush();
  mirror.observe(TouchEvent{.word = 0, .value = 0x0100, .changed = 0x0100});
  EXPECT_EQ(flush(), Frames{"WM80000102"});
}

TEST_F(MirrorTest, ATouchAlsoTellsOfOneThatWasLost) {
  mirror.set_word(0, 0);
  settle();
  mirror.observe(EventsLost{});
  mirror.observe(TouchEvent{.word = 0, .value = 0x0003, .changed = 0x0002});
  EXPECT_EQ(mirror.word(0), 0x0003);
  EXPECT_EQ(flush(), Frames{});
}

TEST_F(MirrorTest, AfterLostEventsWritesOnlyWhatChanges) {
  set_words(0, {1, 2, 3});
  settle();
  mirror.observe(EventsLost{});
  EXPECT_EQ(flush(), Frames{});
  set_words(0, {4, 2, 5});
  EXPECT_EQ(flush(), (Frames{"WM800004", "WM800025"}));
  mirror.set_word(1, 6);
  flush();
  set_words(0, {7, 6, 8});
  EXPECT_EQ(flush(), Frames{"WM00000037,6,8"});
}

TEST_F(MirrorTest, ACellThatOnlyJoinedAFailedFrameIsNotPending) {
  set_words(0, {1, 2, 3});
  settle();
  set_words(0, {4, 2, 5});
  EXPECT_EQ(flush(0), Frames{"WM00000034,2,5"});
  mirror.observe(EventsLost{});
  EXPECT_EQ(flush(), (Frames{"WM800004", "WM800025"}));
}

TEST_F(MirrorTest, RestoresWhenTheLinkIsBack) {
  set_words(0, {1, 2});
  settle();
  mirror.observe(LinkEvent{.up = false});
  EXPECT_FALSE(mirror.pending());
  mirror.observe(LinkEvent{.up = true});
  EXPECT_EQ(flush(), Frames{"WM00000021,2"});
}

TEST_F(MirrorTest, ARestoreOutlastsTheFlushInFlight) {
  mirror.set_word(0, 1);
  const Mirror::Flush started = mirror.begin_flush();
  mirror.observe(LinkEvent{.up = true});
  mirror.end_flush(started, Written{1});
  EXPECT_EQ(flush(), Frames{"WM800001"});
}

TEST_F(MirrorTest, ARestoreKeepsWhatWasReadBackBeforeTheFlush) {
  mirror.set_numeral(1, Numeral{5});
  settle();
  mirror.observe(LinkEvent{.up = true});
  mirror.observe(NumeralEvent{1, Numeral{9}});
  EXPECT_EQ(flush(), Frames{});
}

TEST_F(MirrorTest, RestoresOnAReturnToRunButNotOnOtherStatus) {
  mirror.set_word(0, 1);
  settle();
  mirror.observe(status(0x8020));
  mirror.observe(status(0x0000));
  EXPECT_FALSE(mirror.pending());
  mirror.observe(status(0x8000));
  EXPECT_EQ(flush(), Frames{"WM800001"});
  mirror.observe(status(0xA000));
  EXPECT_FALSE(mirror.pending());
}

TEST_F(MirrorTest, RestoresIfTheReturnToRunMayBeTheLostEvent) {
  mirror.set_word(0, 1);
  settle();
  mirror.observe(status(0x0000));
  mirror.observe(EventsLost{});
  EXPECT_EQ(flush(), Frames{"WM800001"});
}

TEST_F(MirrorTest, LetsGoOfAnEntryThatTheLineCannotCarryBack) {
  mirror = Mirror{SystemAreas{}, Options{.serial = {.flow = FlowControl::xon_xoff}}};
  mirror.set_string(0, "a");
  mirror.observe(StringEvent{.entry = 0, .text = "\x11", .bytes = "\x11"});
  mirror.restore();
  EXPECT_EQ(flush(), Frames{});
}

}  // namespace
}  // namespace ptlink::test
