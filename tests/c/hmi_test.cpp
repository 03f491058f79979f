#include <cmath>
#include <thread>

#include "c/change.hpp"
#include "c/rig.hpp"

namespace ptlink::test {
namespace {

class CHmi : public testing::Test, public CRig {
 protected:
  CHmi() : CRig{{{"control-area", "100"}, {"notify-area", "110"}}} {}

  Owned<ptlink_change> next(int kind) { return next_of_kind(panel, kind); }

  Owned<ptlink_hmi> owner = hmi();
  ptlink_hmi* panel = owner.get();
};

TEST_F(CHmi, ShowsValuesAtTheirAddresses) {
  ok(ptlink_hmi_set_number(panel, "level", 23.7));
  ok(ptlink_hmi_set_number(panel, "pump", 1));
  ok(ptlink_hmi_set_text(panel, "batch", "Füllung"));
  ok(ptlink_hmi_set_screen(panel, 7));
  ok(ptlink_hmi_set_buzzer(panel, "short"));
  ok(ptlink_hmi_sync(panel, patience_ms));
  EXPECT_EQ(output_of<double>(ptlink_hmi_get_number, panel, "level"), 23.7);
  EXPECT_EQ(output_of<double>(ptlink_hmi_get_number, panel, "pump"), 1);
  EXPECT_EQ(text_from(ptlink_sim_get_text, sim(), "batch"), "Füllung");
  EXPECT_EQ(output_of<int>(ptlink_sim_get_screen, sim()), 7);
  EXPECT_EQ(text_from(ptlink_sim_get_buzzer, sim()), "short");

  owner.reset();
  std::array<uint16_t, 21> words{};
  ok(ptlink_client_read_words(client().get(), 0, words.data(), words.size()));
  EXPECT_EQ(words[1], 237);
  EXPECT_EQ(words[20], 0x0008);
}

TEST_F(CHmi, ReportsWhatTheOperatorDoes) {
  ok(ptlink_sim_enter_number(sim(), "target", 800));
  Owned<ptlink_change> change = next(PTLINK_CHANGE_TAG);
  EXPECT_EQ(text_from(ptlink_change_name, change.get()), "target");
  EXPECT_EQ(output_of<double>(ptlink_change_number, change.get()), 800);
  EXPECT_EQ(output_of<int>(ptlink_change_pressed, change.get(), "jog"), 0);
  int pressed = 0;
  fails(ptlink_change_pressed(change.get(), "jgo", &pressed), PTLINK_BAD_INPUT, "no tag 'jgo'");

  ok(ptlink_sim_enter_number(sim(), "target", 5000));
  EXPECT_EQ(output_of<double>(ptlink_change_number, next(PTLINK_CHANGE_REJECTED).get()), 5000);
  EXPECT_EQ(output_of<double>(ptlink_hmi_get_number, panel, "target"), 800);

  ok(ptlink_sim_enter_screen(sim(), 3));
  EXPECT_EQ(output_of<double>(ptlink_change_number, next(PTLINK_CHANGE_SCREEN).get()), 3);
  EXPECT_EQ(output_of<int>(ptlink_hmi_get_screen, panel), 3);

  ok(ptlink_sim_enter_text(sim(), "batch", "Öl 7"));
  change = next(PTLINK_CHANGE_TAG);
  EXPECT_EQ(text_from(ptlink_hmi_get_text, panel, "batch"), "Öl 7");
  owner.reset();  // A change outlives its Hmi.
  EXPECT_EQ(text_from(ptlink_change_text, change.get()), "Öl 7");
  EXPECT_EQ(output_of<int>(ptlink_change_pressed, change.get(), "jog"), 0);
}

TEST_F(CHmi, LetsGoOfAButtonWhenTheLinkFallsAndHealsAfterAWipe) {
  ok(ptlink_hmi_set_number(panel, "total", -5));
  ok(ptlink_hmi_sync(panel, patience_ms));
  ok(ptlink_sim_press(sim(), "jog"));
  EXPECT_EQ(output_of<int>(ptlink_change_pressed, next(PTLINK_CHANGE_TAG).get(), "jog"), 1);

  ok(ptlink_sim_act(sim(), "hang-up"));
  const Owned<ptlink_change> down = next(PTLINK_CHANGE_LINK);
  EXPECT_EQ(output_of<double>(ptlink_change_number, down.get()), 0);
  EXPECT_NE(text_from(ptlink_change_cause, down.get()), "");
  EXPECT_EQ(output_of<int>(ptlink_hmi_held, panel, "jog"), 0);
  EXPECT_EQ(output_of<int>(ptlink_hmi_online, panel), 0);
  EXPECT_EQ(ptlink_hmi_sync(panel, 0), PTLINK_NO_LINK);

  ok(ptlink_sim_act(sim(), "battery low"));
  ok(ptlink_sim_act(sim(), "power-cycle"));
  EXPECT_EQ(shown("total"), 0);
  ok(ptlink_sim_act(sim(), "come-back"));
  EXPECT_TRUE(eventually([this] { return shown("total") == -5; }));
  EXPECT_TRUE(eventually([this] { return output_of<int>(ptlink_hmi_online, panel) == 1; }));
}

TEST_F(CHmi, RefusesWhatDoesNotFit) {
  double number = 0;
  std::array<char, 20> text{};
  ptlink_change* change = nullptr;
  fails(ptlink_hmi_get_number(panel, "level", &number), PTLINK_NO_VALUE, "level has no known");
  fails(ptlink_hmi_get_number(panel, "batch", &number), PTLINK_BAD_INPUT, "batch holds text");
  fails(ptlink_hmi_get_text(panel, "target", text.data(), text.size()), PTLINK_BAD_INPUT,
        "target holds a number");
  fails(ptlink_hmi_set_number(panel, "target", 1001), PTLINK_BAD_INPUT, "1001");
  fails(ptlink_hmi_set_number(panel, "level", std::nan("")), PTLINK_BAD_INPUT, "level");
  fails(ptlink_hmi_set_number(panel, "jog", 1), PTLINK_BAD_INPUT, "is a button");
  fails(ptlink_hmi_set_text(panel, "batch", "\xFC"), PTLINK_BAD_INPUT, "UTF-8");
  fails(ptlink_hmi_set_buzzer(panel, "loud"), PTLINK_BAD_INPUT, "short or long");
  fails(ptlink_hmi_next_change(panel, -1, &change), PTLINK_BAD_INPUT, "0 or more, not -1");
  fails(ptlink_sim_press(sim(), "pump"), PTLINK_BAD_INPUT, "not button");
  fails(ptlink_sim_act(sim(), "explode"), PTLINK_BAD_INPUT, "power-cycle");
  ok(ptlink_sim_act(sim(), "menu"));
  fails(ptlink_sim_press(sim(), "jog"), PTLINK_REFUSED, "not in RUN mode");
  ok(ptlink_sim_act(sim(), "run"));
  ok(ptlink_sim_press(sim(), "jog"));
}

TEST_F(CHmi, DescribesItsTagsWithTheDefaultsFilledIn) {
  EXPECT_EQ(output_of<size_t>(ptlink_hmi_tag_count, panel), 6U);
  const auto row = [this](size_t index) {
    std::string fields;
    for (const char* column : {"name", "area", "address", "bit", "type", "decimals", "role", "min",
                               "max", "length", "unit"}) {
      fields += text_from(ptlink_hmi_tag_field, panel, index, column) + ',';
    }
    return fields;
  };
  EXPECT_EQ(row(0), "level,word,1,,uint16,1,display,,,,°C,");
  EXPECT_EQ(row(1), "target,word,2,,uint16,0,input,0,1000,,,");
  EXPECT_EQ(row(3), "jog,word,10,2,bit,0,button,,,,,");
  EXPECT_EQ(row(5), "batch,string,0,,text,0,input,,,10,,");
  char end = 0;
  fails(ptlink_hmi_tag_field(panel, 6, "name", &end, 1), PTLINK_BAD_INPUT, "no tag 6");
  fails(ptlink_hmi_tag_field(panel, 0, "colour", &end, 1), PTLINK_BAD_INPUT, "'colour'");
}

TEST_F(CHmi, TellsTheHealthOfTheLink) {
  double number = 0;
  char text = 0;
  EXPECT_EQ(text_from(ptlink_hmi_stat_text, panel, "link"), "up");
  EXPECT_EQ(output_of<double>(ptlink_hmi_stat_number, panel, "hold_time_ms"), 500);
  EXPECT_GT(output_of<double>(ptlink_hmi_stat_number, panel, "frames_sent"), 0);
  fails(ptlink_hmi_stat_text(panel, "link_error", &text, 1), PTLINK_NO_VALUE, "link_error");
  fails(ptlink_hmi_stat_number(panel, "link", &number), PTLINK_BAD_INPUT, "link holds text");
  fails(ptlink_hmi_stat_number(panel, "luck", &number), PTLINK_BAD_INPUT, "retries, timeouts");

  ok(ptlink_sim_act(sim(), "hang-up"));
  EXPECT_TRUE(
      eventually([this] { return text_from(ptlink_hmi_stat_text, panel, "link") == "down"; }));
  EXPECT_NE(text_from(ptlink_hmi_stat_text, panel, "link_error"), "");
}

TEST_F(CHmi, ClosingWakesAThreadThatWaits) {
  next(PTLINK_CHANGE_LINK);
  EXPECT_EQ(output_of<ptlink_change*>(ptlink_hmi_next_change, panel, 0), nullptr);
  std::thread waiter{[this] {
    ptlink_change* change = nullptr;
    EXPECT_EQ(ptlink_hmi_next_change(panel, INT32_MAX, &change), PTLINK_CLOSED);
  }};
  ok(ptlink_hmi_close(panel));
  waiter.join();
  ok(ptlink_hmi_close(panel));
  EXPECT_EQ(ptlink_hmi_set_number(panel, "level", 1), PTLINK_CLOSED);
}

TEST(CChange, NumbersTheKindsAsTheHeaderSays) {
  using Kind = HmiChange::Kind;
  for (const auto& [kind, number] : {std::pair{Kind::lost, PTLINK_CHANGE_LOST},
                                     {Kind::late, PTLINK_CHANGE_LATE},
                                     {Kind::restored, PTLINK_CHANGE_RESTORED},
                                     {Kind::recovered, PTLINK_CHANGE_RECOVERED},
                                     {Kind::warning, PTLINK_CHANGE_WARNING}}) {
    const ptlink_change change{{.kind = kind}};
    EXPECT_EQ(output_of<int>(ptlink_change_kind, &change), number);
  }
}

TEST(CChange, GivesItsTimeOriginReasonAndInputs) {
  const std::chrono::system_clock::time_point time{std::chrono::microseconds{1801383300250999}};
  const ptlink_change change{
      {.time = time, .origin = HmiChange::Origin::read, .reason = "why", .inputs = {"a", "b"}}};
  EXPECT_EQ(output_of<int64_t>(ptlink_change_time, &change), 1801383300250);
  EXPECT_EQ(text_from(ptlink_change_origin, &change), "read");
  EXPECT_EQ(text_from(ptlink_change_reason, &change), "why");
  EXPECT_EQ(output_of<size_t>(ptlink_change_input_count, &change), 2U);
  EXPECT_EQ(text_from(ptlink_change_input, &change, 1U), "b");
  char end = 0;
  fails(ptlink_change_input(&change, 2, &end, 1), PTLINK_BAD_INPUT, "no input 2");

  const ptlink_change plain{};
  EXPECT_EQ(text_from(ptlink_change_origin, &plain), "");
}

TEST(CHmiOnNs, HasButtonsAndInputsOnBits) {
  const CRig rig{{{"model", "ns"},
                  {"system-bits", "20000"},
                  {"system-words", "30000"},
                  {"tag-text",
                   "name,area,address,type,role\n"
                   "flow,word,31000,float32,display\n"
                   "auto,bit,16401,,input\n"
                   "jog,bit,16400,,button\n"}}};
  const Owned<ptlink_hmi> hmi = rig.hmi();
  ok(ptlink_hmi_set_number(hmi.get(), "flow", 2.5));
  ok(ptlink_hmi_set_screen(hmi.get(), 4));
  ok(ptlink_hmi_sync(hmi.get(), patience_ms));
  EXPECT_EQ(rig.shown("flow"), 2.5);
  EXPECT_EQ(output_of<int>(ptlink_sim_get_screen, rig.sim()), 4);

  const auto next = [&hmi] {
    const Owned<ptlink_change> change = next_of_kind(hmi.get(), PTLINK_CHANGE_TAG);
    return std::pair{text_from(ptlink_change_name, change.get()),
                     output_of<double>(ptlink_change_number, change.get())};
  };
  ok(ptlink_sim_enter_number(rig.sim(), "auto", 1));
  EXPECT_THAT(next(), testing::Pair("auto", 1));
  ok(ptlink_sim_press(rig.sim(), "jog"));
  EXPECT_THAT(next(), testing::Pair("jog", 1));
  ok(ptlink_sim_release(rig.sim(), "jog"));
  EXPECT_THAT(next(), testing::Pair("jog", 0));
}

}  // namespace
}  // namespace ptlink::test
