// Panel, Mirror and the simulator on an NS. The numbers of `$SB` and `$SW` are the manual's.

#include <gmock/gmock.h>

#include <ptlink/ptlink.hpp>
#include <ptlink/sim.hpp>

#include "support/errors.hpp"
#include "support/frames.hpp"

namespace ptlink {
namespace {

constexpr SystemAreas ns_areas{.system_bits = 20000, .system_words = 30000};

class NsPanel : public testing::Test {
 protected:
  // What the terminal says to a frame, or by itself.
  std::string answer_to(const std::string& frame = {}) {
    terminal.receive(frame, {});
    std::string bytes;
    for (const sim::Output& output : terminal.take_output()) {
      bytes += output.bytes;
    }
    return bytes;
  }

  const Panel panel{ns_areas, Model::ns};
  sim::Terminal terminal{
      {.model = Model::ns,
       .areas = ns_areas,
       .clock = {.year = 1998, .month = 3, .day = 27, .hour = 14, .minute = 53}}};
};

TEST_F(NsPanel, BuildsCommandsForTheSystemMemory) {
  EXPECT_EQ(panel.show_screen(0).first, 30000);
  EXPECT_EQ(panel.open_window(Window::local1, 7).first, 30004);
  EXPECT_THAT(panel.open_window(Window::local1, 7).values, testing::ElementsAre(7));
  EXPECT_THAT(panel.open_window(Window::global, 7, WindowPosition{13, 5}).values,
              testing::ElementsAre(7, 13, 5));
  const auto buzzer = std::get<WriteBits>(panel.set_buzzer(Buzzer::short_beeps).writes.at(0));
  EXPECT_EQ(buzzer.first, 20012);
  EXPECT_THAT(buzzer.values, testing::ElementsAre(false, true, false));
  EXPECT_EQ(panel.read_status_bits().interpret({true, true, false, false, true}),
            (PanelStatus{.running = true, .battery_low = true}));
  EXPECT_EQ(panel.read_clock_words().command.first, 30014);
  EXPECT_EQ(panel.read_clock_words().interpret({0x5330, 0x2714, 0x9803}),
            (DateTime{1998, 3, 27, 14, 53, 30}));
  const Panel binary{{.clock_coding = NumeralCoding::binary, .system_words = 0}, Model::ns};
  EXPECT_EQ(binary.read_clock_words().interpret({0x351E, 0x1B0E, 0x6203}),
            (DateTime{1998, 3, 27, 14, 53, 30}));
  EXPECT_THAT(panel.interpret(MemoryEvent{30000, {5}}),
              testing::ElementsAre(PanelEvent{ScreenChanged{5}}));
}

TEST_F(NsPanel, OffersNothingThatRestsOnNoPage) {
  const std::vector<std::function<void()>> calls{
      [&] { std::ignore = panel.set_blank(true); },
      [&] { std::ignore = panel.set_backlight(Backlight::steady); },
      [&] { std::ignore = panel.set_lock(Lock::input, true); },
      [&] { std::ignore = panel.clear_history(History::display); },
      [&] { std::ignore = panel.set_clock({}); },
      [&] { std::ignore = panel.read_status(); },
      [] { std::ignore = Panel({.control = 100}, Model::ns); },
      [] {
        std::ignore = Panel(ns_areas, Model::nt31);
      }};
  for (const std::function<void()>& call : calls) {
    EXPECT_EQ(test::error_from(call).code(), Errc::not_supported);
  }
}

TEST_F(NsPanel, TheSimulatorKeepsItsSystemMemoryWhereTheManualSays) {
  EXPECT_EQ(answer_to(test::framed("RM0753E04")), test::summed("RM753E045300,2714,9803,5"));
  EXPECT_EQ(answer_to(test::framed("RB04E2005")), test::summed("RB4E200540"));
  EXPECT_EQ(answer_to(test::framed("WB84E2E8")), test::framed("WB0014"));
  EXPECT_EQ(terminal.buzzer(), Buzzer::long_beeps);
  answer_to(test::framed("WM875309"));
  EXPECT_EQ(terminal.screen(), 9);
}

TEST_F(NsPanel, TheSimulatorNotifiesFromItsNoticeStartAndForgetsAtPowerOff) {
  terminal.touch_bit(16383);
  terminal.change_words(16382, {1, 2});
  EXPECT_EQ(answer_to(), "");
  terminal.touch_bit(16384);
  terminal.change_words(16383, {3, 4});
  EXPECT_EQ(answer_to(), test::summed("SB4000011") + test::summed("SM4000014"));
  terminal.power_cycle({});
  EXPECT_EQ(terminal.word(16384), 0);
  EXPECT_FALSE(terminal.bit(16384));
}

TEST_F(NsPanel, TheSimulatorRefusesHalfAFrameAndCarriesOn) {
  terminal.receive("\x1BRM0", {});
  terminal.advance(terminal.deadline().value());
  EXPECT_EQ(terminal.take_output().at(0).bytes, test::framed("ER1215"));
  EXPECT_EQ(terminal.mode(), sim::Mode::run);
}

// An excerpt of this is in docs/panel.md.
TEST(NsPanelOverAClient, ShowsAScreenAndReadsTheStatus) {
  sim::Terminal terminal{{.model = Model::ns, .areas = ns_areas}};
  sim::Server server{terminal};
  BlockingClient pt{server.port(), {.model = Model::ns}};
  const ptlink::Panel panel{{.system_bits = 20000, .system_words = 30000}, ptlink::Model::ns};
  pt.exec(panel.show_screen(2));
  const ptlink::PanelStatus status = pt.exec(panel.read_status_bits());
  EXPECT_TRUE(status.running);
  EXPECT_EQ(server.act([&] { return terminal.screen(); }), 2);
}

TEST_F(NsPanel, AMirrorRestoresWhenTheRunBitComesBack) {
  Mirror mirror{ns_areas, {.model = Model::ns}};
  mirror.set_word(5, 1);
  mirror.end_flush(mirror.begin_flush(), Written{1});
  mirror.observe(BitEvent{.entry = 20001, .value = false});
  mirror.observe(BitEvent{.entry = 20000, .value = true});
  EXPECT_FALSE(mirror.pending());
  mirror.observe(BitEvent{.entry = 20001, .value = true});
  EXPECT_TRUE(mirror.pending());
}

TEST_F(NsPanel, AMirrorWritesBitsAndFollowsTheOperators) {
  const Options options{.model = Model::ns};
  sim::Server server{terminal};
  BlockingClient client{server.port(), options};
  Mirror mirror{ns_areas, options};
  for (int entry = 16384; entry < 16700; ++entry) {
    mirror.set_bit(entry, entry == 16390);
  }
  EXPECT_THROW(mirror.set_bit(20063, true), Error);
  mirror.flush(client, {.verify = true});
  EXPECT_TRUE(server.act([&] { return terminal.bit(16390) && terminal.change_bit(16400, true); }));
  mirror.observe(client.next_event(std::chrono::minutes{1}).value());
  EXPECT_EQ(mirror.bit(16400), true);
}

}  // namespace
}  // namespace ptlink
