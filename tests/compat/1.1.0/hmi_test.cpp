// The public headers that release 1.1.0 added, and all that its Hmi and AsyncHmi offer.

#include <chrono>
#include <filesystem>
#include <optional>
#include <sstream>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include <asio/io_context.hpp>
#include <gtest/gtest.h>

#include <ptlink/blocking.hpp>
#include <ptlink/hmi.hpp>
#include <ptlink/hmi/async_hmi.hpp>
#include <ptlink/hmi/basic_hmi.hpp>
#include <ptlink/hmi/change.hpp>
#include <ptlink/hmi/handle.hpp>
#include <ptlink/hmi/hmi.hpp>
#include <ptlink/hmi/options.hpp>
#include <ptlink/hmi/tags.hpp>
#include <ptlink/hmi/value.hpp>
#include <ptlink/link/diagnostics.hpp>
#include <ptlink/link/events.hpp>
#include <ptlink/link/printing.hpp>
#include <ptlink/link/results.hpp>
#include <ptlink/sim/gateway.hpp>

namespace {

using namespace ptlink;
using namespace std::chrono_literals;
using Kind = HmiChange::Kind;

constexpr std::chrono::milliseconds patience = 60s;
constexpr std::string_view tag_file =
    "name,area,address,bit,type,decimals,role,min,max,length,unit\n"
    "level,numeral,0,,int32,1,display,,,,l\n"
    "target,numeral,10,,int32,,input,0,1000,,l\n"
    "state,string,0,,,,display,,,4,\n"
    "code,word,30,,text,,display,,,2,\n"
    "pump,word,20,3,,,display,,,,\n"
    "jog,word,10,2,,,button,,,,\n"
    "beyond,numeral,600,,,,display,,,,\n";

TEST(Released, EnumsKeepTheirNumbersAndNames) {
  int number = 0;
  for (const auto& [type, name] : {std::pair{TagType::bit, "bit"},
                                   {TagType::int16, "int16"},
                                   {TagType::uint16, "uint16"},
                                   {TagType::int32, "int32"},
                                   {TagType::uint32, "uint32"},
                                   {TagType::bcd16, "bcd16"},
                                   {TagType::bcd32, "bcd32"},
                                   {TagType::float32, "float32"},
                                   {TagType::text, "text"},
                                   {TagType::sbcd16, "sbcd16"},
                                   {TagType::sbcd32, "sbcd32"}}) {
    EXPECT_EQ(static_cast<int>(type), number++);
    EXPECT_EQ(to_string(type), name);
  }
  number = 0;
  for (const auto& [role, name] : {std::pair{TagRole::display, "display"},
                                   {TagRole::input, "input"},
                                   {TagRole::button, "button"}}) {
    EXPECT_EQ(static_cast<int>(role), number++);
    EXPECT_EQ(to_string(role), name);
  }
  number = 0;
  for (const Kind kind :
       {Kind::tag, Kind::rejected, Kind::screen, Kind::link, Kind::fault, Kind::lost}) {
    EXPECT_EQ(static_cast<int>(kind), number++);
  }
}

TEST(Released, FieldsKeepTheirNamesAndPlaces) {
  const Tag by_place{"a", Area::word, 1, 2, TagType::bit, 3, TagRole::input, 4, 5, 6, "l", "here"};
  const Tag by_name{.name = "a",
                    .area = Area::word,
                    .address = 1,
                    .bit = 2,
                    .type = TagType::bit,
                    .decimals = 3,
                    .role = TagRole::input,
                    .min = 4,
                    .max = 5,
                    .length = 6,
                    .unit = "l",
                    .origin = "here"};
  EXPECT_TRUE(by_place == by_name);

  const HmiOptions options{SystemAreas{.control = 100}, Options{},        700ms, true, false, true,
                           ByteOrder::low_first,        NoticeStart{1, 2}};
  EXPECT_EQ(options.areas.control, 100);
  EXPECT_EQ(options.client.model, Model::nt31);
  EXPECT_EQ(options.hold_time, std::optional{700ms});
  EXPECT_TRUE(options.cut_text);
  EXPECT_FALSE(options.transliterate);
  EXPECT_TRUE(options.keep_clock);
  EXPECT_EQ(options.byte_order, ByteOrder::low_first);
  EXPECT_EQ(options.notice_start.bits, 1);
  EXPECT_EQ(options.notice_start.words, 2);
  EXPECT_EQ(HmiOptions{}.byte_order, ByteOrder::high_first);

  const HmiChange change{Kind::fault, "a", 5, "why"};
  EXPECT_EQ(change.kind, Kind::fault);
  EXPECT_EQ(change.name, "a");
  EXPECT_EQ(change.value, TagValue{5});
  EXPECT_EQ(change.cause, "why");

  const sim::GatewayOptions gateway{"hello", true, false, true, sim::Newcomer::shares};
  EXPECT_TRUE((gateway == sim::GatewayOptions{.greeting = "hello",
                                              .keeps_input = true,
                                              .drops_output = false,
                                              .telnet = true,
                                              .newcomer = sim::Newcomer::shares}));
  EXPECT_EQ(Diagnostics{"why"}.message, "why");
}

TEST(Released, Values) {
  EXPECT_FALSE(TagValue{}.known());
  EXPECT_TRUE(TagValue{false}.is_bit());
  EXPECT_TRUE(TagValue{true}.on());
  EXPECT_EQ(TagValue{2.5F}.number(), 2.5);
  EXPECT_EQ(TagValue{"a"}.text(), "a");
  EXPECT_EQ(TagValue{std::string{"a"}}, TagValue{std::string_view{"a"}});
  EXPECT_EQ(to_string(TagValue{5}), "5");
  std::ostringstream line;
  line << HmiChange{.kind = Kind::tag, .name = "jog", .value = true, .cause = ""};
  EXPECT_EQ(line.str(), "jog = true");
}

TEST(Released, TagFiles) {
  std::error_code error;
  EXPECT_EQ(parse_tags(tag_file, "panel.csv").at(0).origin, "panel.csv, line 2");
  EXPECT_TRUE(parse_tags("nonsense", "panel.csv", error).empty());
  EXPECT_TRUE(error);
  EXPECT_THROW(read_tags(std::filesystem::path{"gone.csv"}), Error);
  error.clear();
  EXPECT_TRUE(read_tags("gone.csv", error).empty());
  EXPECT_TRUE(error);
}

class ReleasedHmi : public testing::Test {
 protected:
  // Skips the kinds that later releases added.
  static HmiChange next(Hmi& hmi) {
    for (;;) {
      HmiChange change = hmi.next_change(patience).value();
      if (change.kind <= Kind::lost) {
        return change;
      }
    }
  }

  Hmi start() {
    Hmi hmi{server.port(), parse_tags(tag_file), options};
    const HmiChange first = hmi.next_change(patience).value();
    EXPECT_EQ(first.kind, Kind::link);
    EXPECT_TRUE(first.value.on());
    return hmi;
  }

  const HmiOptions options{.areas = {.control = 100, .notify = 110},
                           .client = {},
                           .hold_time = patience,
                           .cut_text = true,
                           .transliterate = true,
                           .keep_clock = true,
                           .byte_order = ByteOrder::low_first,
                           .notice_start = {}};
  sim::Terminal terminal{{.numeral_count = 512, .areas = options.areas}};
  sim::Server server{terminal};
};

TEST_F(ReleasedHmi, ShowsWhatTheProgramSets) {
  Hmi hmi = start();
  const TagHandle level = hmi.tag("level");
  EXPECT_FALSE(level == TagHandle{});
  EXPECT_EQ(hmi.tags().at(4).type, TagType::bit);
  EXPECT_FALSE(hmi.get(level).known());
  hmi.set(level, 23.7);
  hmi.set_all({{"pump", true}, {std::string{"state"}, "Łodzianka"}, {"code", "AB"}});
  hmi.show_screen(2);
  hmi.set_buzzer(Buzzer::short_beeps);
  hmi.sync(patience);
  server.act([&] {
    EXPECT_EQ(terminal.numeral(0).raw, 237U);
    EXPECT_EQ(terminal.word(20), 8);
    EXPECT_EQ(terminal.word(30), 0x4241);
    EXPECT_EQ(terminal.string(0), "Lodz");
    EXPECT_EQ(terminal.screen(), 2);
    EXPECT_EQ(terminal.buzzer(), Buzzer::short_beeps);
  });
  EXPECT_EQ(hmi.get("level").number(), 23.7);
  EXPECT_EQ(hmi.screen(), 2);
  EXPECT_TRUE(hmi.online());
  EXPECT_FALSE(hmi.link_error().has_value());
  const Counters counters = hmi.counters();
  EXPECT_GT(counters.frames_sent, 0U);
}

TEST_F(ReleasedHmi, ReportsTheOperator) {
  Hmi hmi = start();
  server.act([&] { terminal.enter_numeral(10, Numeral{800}); });
  const HmiChange entry = next(hmi);
  EXPECT_TRUE(entry.entered("target"));
  EXPECT_EQ(entry.value.number(), 800);
  EXPECT_EQ(entry.cause, "");

  server.act([&] { terminal.enter_numeral(10, Numeral{5000}); });
  EXPECT_EQ(next(hmi).kind, Kind::rejected);
  server.act([&] { terminal.change_screen(3); });
  const HmiChange screen = next(hmi);
  EXPECT_EQ(screen.kind, Kind::screen);
  EXPECT_EQ(screen.value.number(), 3);

  server.act([&] { terminal.touch(10, 2); });
  EXPECT_TRUE(next(hmi).pressed(hmi.tag("jog")));
  EXPECT_TRUE(hmi.held("jog"));
  hmi.close();
  const HmiChange release = next(hmi);
  EXPECT_TRUE(release.released("jog"));
  EXPECT_EQ(release.cause, "");
  EXPECT_THROW(static_cast<void>(release.pressed("target")), Error);
}

TEST_F(ReleasedHmi, ReportsAFaultAndALostLink) {
  Hmi hmi = start();
  hmi.set("beyond", 1);
  const HmiChange fault = next(hmi);
  EXPECT_EQ(fault.kind, Kind::fault);
  EXPECT_EQ(fault.name, "beyond");
  EXPECT_NE(fault.cause, "");
  EXPECT_THROW(hmi.sync(patience), Error);

  server.hang_up();
  const HmiChange down = next(hmi);
  EXPECT_EQ(down.kind, Kind::link);
  EXPECT_FALSE(down.value.on());
  EXPECT_NE(down.cause, "");
  const std::optional<Error> cause = hmi.link_error();
  EXPECT_TRUE(cause.has_value());
}

TEST_F(ReleasedHmi, EachCallHasAFormWithAnErrorCode) {
  std::error_code error;
  const auto failed = [&error] {
    return static_cast<bool>(std::exchange(error, {}));
  };
  Hmi hmi{server.port(), {Tag{.name = "a", .address = -1}}, options, error};
  EXPECT_TRUE(failed());
  hmi = start();
  EXPECT_TRUE(hmi.tag("typo", error) == TagHandle{} && failed());
  EXPECT_TRUE(!hmi.get("typo", error).known() && failed());
  EXPECT_TRUE(!hmi.held("level", error) && failed());
  hmi.set("jog", true, error);
  EXPECT_TRUE(failed());
  hmi.set_all({{"level", 1}, {"target", 1001}}, error);
  EXPECT_TRUE(failed());
  hmi.show_screen(-1, error);
  EXPECT_TRUE(failed());
  hmi.set_buzzer(Buzzer::off, error);
  EXPECT_FALSE(failed());
  hmi.sync(patience, error);
  EXPECT_FALSE(failed());
  hmi.close();
  while (hmi.next_change(0ms, error)) {
  }
  EXPECT_EQ(error, Errc::closed);
}

TEST_F(ReleasedHmi, RunsOnTheProgramsExecutor) {
  asio::io_context io;
  std::error_code refusal;
  const AsyncHmi refused{io.get_executor(), "tcp://", parse_tags(tag_file), options, refusal};
  EXPECT_TRUE(refusal);

  AsyncHmi hmi{io.get_executor(), server.port(), parse_tags(tag_file), options};
  const AsyncHmi::executor_type executor = hmi.get_executor();
  EXPECT_TRUE(executor == AsyncHmi::executor_type{io.get_executor()});
  BasicHmi& shared = hmi;
  shared.set("level", 5);
  hmi.async_next_change([&](std::error_code error, const HmiChange& change) {
    EXPECT_FALSE(error);
    EXPECT_EQ(change.kind, Kind::link);
    hmi.async_sync([&](std::error_code sync_error, Done) {
      EXPECT_FALSE(sync_error);
      hmi.close();
    });
  });
  io.run();
  EXPECT_EQ(server.act([&] { return terminal.numeral(0).raw; }), 50U);
}

}  // namespace
