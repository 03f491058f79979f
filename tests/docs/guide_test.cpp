// The code that docs/library.md and docs/panel.md quote, run against the simulator.

#include <chrono>
#include <iostream>
#include <sstream>

#include <asio/co_spawn.hpp>
#include <asio/io_context.hpp>
#include <asio/redirect_error.hpp>
#include <asio/use_awaitable.hpp>
#include <gmock/gmock.h>

#include <ptlink/ptlink.hpp>
#include <ptlink/sim.hpp>

#include "support/eventually.hpp"

namespace {

using testing::HasSubstr;

class Guide : public testing::Test {
 protected:
  ~Guide() override { std::cout.rdbuf(console); }

  std::string printed() const { return output.str(); }

  // Returns once the client has queued what the operator did.
  void operate(ptlink::BlockingClient& pt, const std::function<void()>& action) {
    server.act(action);
    pt.exec(ptlink::Ping{});
  }

  std::ostringstream output;
  std::streambuf* console = std::cout.rdbuf(output.rdbuf());
  ptlink::sim::Terminal terminal{{.areas = {.control = 100, .notify = 110, .window = 120}}};
  ptlink::sim::Server server{terminal};
  std::string port = server.port();
};

TEST_F(Guide, Options) {
  ptlink::Options options;
  options.serial.baud = 19200;
  options.serial.data_bits = 7;
  options.serial.parity = ptlink::Parity::even;
  options.serial.stop_bits = 2;
  options.model = ptlink::Model::nt631;
  options.link.heartbeat = std::chrono::seconds{1};
  options.link.trace = [](const ptlink::TraceRecord& record) {
    std::cout << ptlink::escape_bytes(record.bytes) << '\n';
  };
  ptlink::BlockingClient pt{port, options};

  pt.exec(ptlink::Ping{});
  pt.close();
  EXPECT_THAT(printed(), HasSubstr("\\ePT1F0\\r\n"));
}

TEST_F(Guide, Commands) {
  ptlink::BlockingClient pt{port};

  pt.exec(ptlink::WriteNumerals{.first = 5, .values = {ptlink::Numeral::from(-15)}});
  pt.exec(ptlink::WriteBits{.first = 0, .values = {true, false}, .verify = true});
  pt.exec(ptlink::WriteWords{.first = 20, .values = {0x0008}, .op = ptlink::WordOp::bit_or});

  const std::vector<ptlink::Numeral> numerals = pt.exec(ptlink::ReadNumerals{.first = 5});
  std::cout << numerals[0].value() << '\n';

  ptlink::WriteBatch batch;
  batch.append(ptlink::WriteString{.entry = 0, .text = "Filling"});
  batch.append(ptlink::Clear{.area = ptlink::Area::numeral, .first = 30, .last = 39});
  pt.exec(batch);

  EXPECT_EQ(printed(), "-15\n");
  EXPECT_EQ(server.act([&] { return terminal.string(0); }), "Filling");
  EXPECT_EQ(server.act([&] { return terminal.word(20); }), 8);
}

TEST_F(Guide, Events) {
  ptlink::BlockingClient pt{port};
  operate(pt, [&] {
    terminal.touch(10, 0);
    terminal.release(10, 0);
    terminal.enter_numeral(1, ptlink::Numeral::from(800));
  });

  while (const std::optional<ptlink::Event> event = pt.next_event(std::chrono::milliseconds{10})) {
    if (const auto* touch = std::get_if<ptlink::TouchEvent>(&*event)) {
      const int pressed = touch->value & touch->changed;  // The bits that went on.
      if (touch->word == 10 && (pressed & 0x0001) != 0) {
        std::cout << "start\n";
      }
    } else if (const auto* entry = std::get_if<ptlink::NumeralEvent>(&*event)) {
      std::cout << "numeral " << entry->entry << " is " << entry->value.value() << '\n';
    } else {
      std::cout << *event << '\n';  // Such as "link: up".
    }
  }

  EXPECT_EQ(printed(), "start\nnumeral 1 is 800\n");
}

TEST_F(Guide, Errors) {
  ptlink::BlockingClient pt{port};

  try {
    pt.exec(ptlink::ReadWords{.first = 9999, .count = 2});
  } catch (const ptlink::Error& error) {
    std::cout << error.what() << '\n';
  }

  std::error_code error;
  ptlink::Diagnostics diagnostics;
  pt.exec(ptlink::WriteString{.entry = 0, .text = "5 €"}, error, diagnostics);
  if (error == ptlink::ErrorKind::bad_input) {
    std::cout << diagnostics.message << '\n';
  }

  EXPECT_THAT(printed(), testing::AllOf(HasSubstr("words 0-9999"), HasSubstr("U+20AC")));
  pt.exec(ptlink::Ping{}, error, diagnostics);
  EXPECT_EQ(diagnostics.message, "");
}

TEST_F(Guide, Callbacks) {
  asio::io_context context;
  ptlink::Client client{context.get_executor(), port};
  client.async_exec(ptlink::ReadWords{.first = 10, .count = 2},
                    [&client](std::error_code error, const std::vector<std::uint16_t>& words) {
                      if (!error) {
                        std::cout << "word 10 holds " << words[0] << '\n';
                      }
                      client.close();
                    });
  context.run();

  EXPECT_EQ(printed(), "word 10 holds 0\n");
}

TEST_F(Guide, Panel) {
  ptlink::BlockingClient pt{port};
  const ptlink::SystemAreas areas{.control = 100, .notify = 110, .window = 120};
  const ptlink::Panel panel{areas, ptlink::Model::nt31};

  pt.exec(panel.show_screen(2));
  pt.exec(panel.set_buzzer(ptlink::Buzzer::short_beeps));
  pt.exec(panel.set_lamp(20, 3, true));  // Word 20, bit 3.
  pt.exec(panel.open_window(ptlink::Window::global, 16, ptlink::WindowPosition{.x = 160, .y = 99}));
  const int screen = pt.exec(panel.read_screen());

  EXPECT_EQ(screen, 2);
  operate(pt, [&] {
    terminal.touch(10, 4);
    terminal.release(10, 4);
    terminal.change_screen(7);
  });

  while (const std::optional<ptlink::Event> event = pt.next_event(std::chrono::milliseconds{10})) {
    for (const ptlink::PanelEvent& change : panel.interpret(*event)) {
      if (const auto* button = std::get_if<ptlink::SwitchChanged>(&change)) {
        std::cout << button->word << '.' << button->bit << (button->on ? " on\n" : " off\n");
      } else if (const auto* shown = std::get_if<ptlink::ScreenChanged>(&change)) {
        std::cout << "screen " << shown->screen << '\n';
      }
    }
  }

  EXPECT_EQ(printed(), "10.4 on\n10.4 off\nscreen 7\n");
}

TEST_F(Guide, Mirror) {
  const ptlink::Options options;
  ptlink::BlockingClient pt{port, options};
  ptlink::Mirror mirror{ptlink::SystemAreas{.control = 100, .notify = 110}, options};
  mirror.set_numeral(1, ptlink::Numeral::from(500));  // An input field: preset it once.

  mirror.flush(pt);
  operate(pt, [&] { terminal.enter_numeral(1, ptlink::Numeral::from(800)); });

  while (const std::optional<ptlink::Event> event = pt.next_event(std::chrono::milliseconds{0})) {
    mirror.observe(*event);
  }
  const int target = mirror.numeral(1)->value();  // The preset, or the operator's entry.
  mirror.set_string(0, "Filling to " + std::to_string(target));
  mirror.set_bit(0, true);

  std::error_code error;
  mirror.flush(pt, error);
  if (error) {
    std::cout << "The display is behind: " << error.message() << '\n';
  }

  EXPECT_EQ(printed(), "");
  EXPECT_EQ(server.act([&] { return terminal.string(0); }), "Filling to 800");
}

asio::awaitable<void> flush(ptlink::Client& client, ptlink::Mirror& mirror) {
  const ptlink::Mirror::Flush flush = mirror.begin_flush();
  std::error_code error;
  ptlink::Diagnostics diagnostics;
  const ptlink::Written written = co_await client.async_exec(
      flush.batch(), diagnostics, asio::redirect_error(asio::use_awaitable, error));
  mirror.end_flush(flush, written);
  if (error) {
    std::cout << "The display is behind: " << diagnostics.message << '\n';
  }
}

TEST_F(Guide, AnAsynchronousFlushReportsAnOutageAndKeepsItsValues) {
  asio::io_context context;
  ptlink::Client client{context.get_executor(), port};
  ptlink::Mirror mirror{ptlink::SystemAreas{}};
  mirror.set_bit(0, true);
  EXPECT_TRUE(client.link_up());
  server.hang_up();

  asio::co_spawn(context, flush(client, mirror), [&](const std::exception_ptr& thrown) {
    EXPECT_EQ(thrown, nullptr);
    EXPECT_FALSE(client.link_up());
    client.close();
  });
  context.run();

  EXPECT_THAT(printed(), testing::AllOf(HasSubstr("write bit 0: link lost"), HasSubstr("check")));
  EXPECT_TRUE(mirror.pending());
}

TEST_F(Guide, TheLinkStateFollowsAnOutage) {
  ptlink::BlockingClient pt{port};
  server.hang_up();
  EXPECT_TRUE(ptlink::test::eventually([&] { return !pt.link_up(); }));
  server.come_back();
  EXPECT_TRUE(ptlink::test::eventually([&] { return pt.link_up(); }));
  pt.close();
  EXPECT_FALSE(pt.link_up());
}

TEST_F(Guide, JoinsBatchesAndSetsTheClock) {
  ptlink::BlockingClient pt{port};
  const ptlink::Panel panel{{.control = 100}};

  ptlink::WriteBatch alarm = panel.set_buzzer(ptlink::Buzzer::continuous);
  alarm.append(panel.show_screen(9)).append(panel.clear_history(ptlink::History::display));
  pt.exec(alarm);

  pt.exec(panel.set_clock(ptlink::DateTime::from(std::chrono::system_clock::now())));

  EXPECT_EQ(alarm.writes.size(), 6U);
  EXPECT_EQ(server.act([&] { return terminal.buzzer(); }), ptlink::Buzzer::continuous);
  EXPECT_EQ(server.act([&] { return terminal.screen(); }), 9);
  EXPECT_GE(pt.exec(panel.read_clock()).year, 2025);
}

}  // namespace
