// Panel and Mirror, through a client, against the simulated terminal.

#include <chrono>
#include <functional>
#include <random>

#include <gmock/gmock.h>

#include <ptlink/client/blocking_client.hpp>
#include <ptlink/panel.hpp>
#include <ptlink/sim/server.hpp>
#include <ptlink/sim/terminal.hpp>

#include "panel/frames.hpp"

namespace ptlink::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

// Only a failing test waits this long.
constexpr std::chrono::seconds patience{30};

struct Project {
  NumeralCoding coding;
  bool response;
};

class OnTerminal : public testing::TestWithParam<Project> {
 protected:
  /// Calls a member of the terminal.
  template <typename Member, typename... Arguments>
  auto at_terminal(Member member, Arguments... arguments) {
    return server.act([&] { return (terminal.*member)(arguments...); });
  }

  std::vector<PanelEvent> next_changes() {
    return panel.interpret(pt.next_event(patience).value());
  }

  /// Feeds the mirror until it has had an event of this type.
  template <typename Awaited>
  void observe_until(const std::function<bool(const Awaited&)>& wanted = {}) {
    for (;;) {
      const Event event = pt.next_event(patience).value();
      mirror.observe(event);
      const auto* const awaited = std::get_if<Awaited>(&event);
      if (awaited != nullptr && (!wanted || wanted(*awaited))) {
        return;
      }
    }
  }

  const SystemAreas areas{
      .control = 100, .notify = 110, .window = 120, .coding = GetParam().coding};
  const Options options{.link = {.timeout = patience}};
  sim::Terminal terminal{{.response = GetParam().response, .numeral_count = 512, .areas = areas}};
  sim::Server server{terminal};
  BlockingClient pt{server.port(), options};
  const Panel panel{areas};
  Mirror mirror{areas, options};
};

using sim::Terminal;

TEST_P(OnTerminal, ShowsScreensAndFollowsTheOperator) {
  pt.exec(panel.show_screen(21));
  EXPECT_EQ(at_terminal(&Terminal::screen), 21);
  at_terminal(&Terminal::change_screen, 3999);
  EXPECT_THAT(next_changes(), ElementsAre(ScreenChanged{3999}));
  EXPECT_EQ(pt.exec(panel.read_screen()), 3999);
  at_terminal(&Terminal::touch, 10, 15);
  EXPECT_THAT(next_changes(), ElementsAre(SwitchChanged{10, 15, true}));
  at_terminal(&Terminal::release, 10, 15);
  EXPECT_THAT(next_changes(), ElementsAre(SwitchChanged{10, 15, false}));
}

TEST_P(OnTerminal, ControlBitsLeaveEachOtherAlone) {
  pt.exec(panel.set_lock(Lock::input, true));
  pt.exec(panel.set_backlight(Backlight::flashing));
  for (const Buzzer buzzer :
       {Buzzer::continuous, Buzzer::short_beeps, Buzzer::long_beeps, Buzzer::off}) {
    pt.exec(panel.set_buzzer(buzzer));
    EXPECT_EQ(at_terminal(&Terminal::buzzer), buzzer);
  }
  EXPECT_FALSE(at_terminal(&Terminal::blanked));
  pt.exec(panel.set_blank(true));
  EXPECT_TRUE(at_terminal(&Terminal::blanked));
  EXPECT_EQ(at_terminal(&Terminal::backlight), Backlight::flashing);
  EXPECT_TRUE(at_terminal(&Terminal::locked, Lock::input));
  EXPECT_FALSE(at_terminal(&Terminal::locked, Lock::windows));
}

TEST_P(OnTerminal, ClearsEachHistoryAgainAndAgain) {
  for (const int screen : {2, 3}) {
    pt.exec(panel.show_screen(screen));
    at_terminal(&Terminal::raise_alarm, 7);
    pt.exec(panel.clear_history(History::display));
    EXPECT_THAT(at_terminal(&Terminal::history, History::display), IsEmpty());
    EXPECT_THAT(at_terminal(&Terminal::history, History::alarm), ElementsAre(7));
    pt.exec(panel.clear_history(History::alarm));
    EXPECT_THAT(at_terminal(&Terminal::history, History::alarm), IsEmpty());
  }
}

TEST_P(OnTerminal, OpensMovesAndClosesWindows) {
  pt.exec(panel.open_window(Window::local1, 16));
  EXPECT_EQ(pt.exec(panel.read_status()),
            (PanelStatus{.running = true, .local1_window_open = true}));
  pt.exec(panel.move_window(Window::local1, {160, 99}));
  EXPECT_EQ(at_terminal(&Terminal::window, Window::local1), (WindowState{16, {160, 99}}));
  EXPECT_EQ(pt.exec(panel.read_window(Window::local1)), (WindowState{16, {160, 99}}));
  pt.exec(panel.close_window(Window::local1));
  EXPECT_EQ(pt.exec(panel.read_status()), PanelStatus{.running = true});
}

TEST_P(OnTerminal, ReportsTheOperatorsWindow) {
  at_terminal(&Terminal::open_window, Window::local2, 16, WindowPosition{160, 99});
  std::vector<PanelEvent> changes = next_changes();
  changes.push_back(next_changes().at(0));
  EXPECT_THAT(changes, testing::UnorderedElementsAre(
                           WindowChanged{Window::local2, {16, {160, 99}}},
                           StatusChanged{{.running = true, .local2_window_open = true}}));
}

TEST_P(OnTerminal, SetsAndReadsTheClock) {
  // The second date has a day that the first one's month lacks.
  for (const DateTime& time : {DateTime{2023, 2, 1, 8}, DateTime{1998, 12, 31, 14}}) {
    pt.exec(panel.set_clock(time));
    DateTime read = pt.exec(panel.read_clock());
    read.minute = 0;  // The clock runs on.
    read.second = 0;
    EXPECT_EQ(read, time);
  }
  EXPECT_EQ(pt.exec(ReadNumerals{.first = 253}).at(0).raw, 4U) << "a Thursday";
}

TEST_P(OnTerminal, ChangesOneLamp) {
  at_terminal(&Terminal::set_word, 7, std::uint16_t{0x00F0});
  pt.exec(panel.set_lamp(7, 0, true));
  pt.exec(panel.set_lamp(7, 4, false));
  pt.exec(panel.toggle_lamp(7, 15));
  EXPECT_EQ(at_terminal(&Terminal::word, 7), 0x80E1);
}

// The planner's own tests price frames this way, so a session must send just those.
TEST_P(OnTerminal, AFlushCostsWhatThePlannerAssumes) {
  for (int write = 0; write < 5; ++write) {
    pt.exec(WriteWords{.values = {0}});  // Lets the session find the Response switch.
  }
  std::mt19937 random{1};
  for (int address = 200; address < 330; ++address) {
    mirror.set_word(address, static_cast<std::uint16_t>(address < 300 ? random() : 0));
    mirror.set_numeral(address + 100, Numeral{address < 300 ? 0U : 0x1234U});
    mirror.set_bit(address, random() % 2 == 0);
  }
  mirror.set_string(0, "text", 8);
  const Mirror::Flush flush = mirror.begin_flush();
  std::size_t planned = 0;
  for (const AnyWrite& write : flush.batch().writes) {
    planned += wire::encode_request(request_of(write)).size + (GetParam().response ? 0 : 11);
  }
  const Counters before = pt.counters();
  mirror.end_flush(flush, pt.exec(flush.batch()));
  EXPECT_EQ(pt.counters().bytes_sent - before.bytes_sent, planned);
  EXPECT_FALSE(mirror.pending());
}

TEST_P(OnTerminal, AnEntryThatAFlushOverwroteComesBack) {
  mirror.set_numeral(1, Numeral{5});
  at_terminal(&Terminal::enter_numeral, 1, Numeral{9});
  mirror.flush(pt);
  EXPECT_EQ(at_terminal(&Terminal::numeral, 1), Numeral{5});
  observe_until<NumeralEvent>();
  mirror.flush(pt);
  EXPECT_EQ(at_terminal(&Terminal::numeral, 1), Numeral{9});
}

TEST_P(OnTerminal, ARefusedWriteStaysPendingAndTheRestGetThrough) {
  mirror.set_word(0, 1);
  mirror.set_numeral(600, Numeral{1});
  mirror.set_bit(0, true);
  EXPECT_EQ(error_from([&] { mirror.flush(pt); }).code(), TerminalError::out_of_range);
  std::error_code error;
  mirror.flush(pt, error);
  EXPECT_EQ(error, TerminalError::out_of_range);
  EXPECT_EQ(at_terminal(&Terminal::word, 0), 1);
  EXPECT_TRUE(at_terminal(&Terminal::bit, 0));
  EXPECT_EQ(frames_of(mirror.begin_flush().batch()), Frames{"WN806001"});
}

TEST_P(OnTerminal, RestoresTheDisplayAfterTheSystemMenu) {
  mirror.set_string(0, "Füllstand");
  mirror.flush(pt);
  at_terminal(&Terminal::leave_run);
  at_terminal(&Terminal::set_string, 0, "");
  at_terminal(&Terminal::enter_run);
  observe_until<SystemEvent>([](const SystemEvent& event) { return event.values.at(0) >= 0x8000; });
  mirror.flush(pt);
  EXPECT_EQ(at_terminal(&Terminal::string, 0), "Füllstand");
}

TEST_P(OnTerminal, RestoresTheDisplayAfterAReconnect) {
  mirror.set_word(0, 0xBEEF);
  mirror.flush(pt);
  server.hang_up();
  observe_until<LinkEvent>();
  at_terminal(&Terminal::set_word, 0, std::uint16_t{0});
  server.come_back();
  observe_until<LinkEvent>([](const LinkEvent& event) { return event.up; });
  mirror.flush(pt);
  EXPECT_EQ(at_terminal(&Terminal::word, 0), 0xBEEF);
}

INSTANTIATE_TEST_SUITE_P(Projects, OnTerminal,
                         testing::Values(Project{NumeralCoding::binary, true},
                                         Project{NumeralCoding::bcd, false}),
                         [](const auto& test) {
                           return test.param.response ? "BinaryWithResponse" : "BcdWithout";
                         });

}  // namespace
}  // namespace ptlink::test
