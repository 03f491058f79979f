// The rules at the top of <ptlink/ptlink.h>.

#include <fstream>
#include <thread>
#include <tuple>

#include "c/rig.hpp"
#include "support/temp_directory.hpp"

namespace ptlink::test {
namespace {

// Calls `function` once for each of its pointers, with that one null.
template <typename... Parameters>
void refuses_null(int (*function)(Parameters...), std::type_identity_t<Parameters>... arguments) {
  const auto try_without = [&]<typename Argument>(Argument& argument) {
    if constexpr (std::is_pointer_v<Argument>) {
      const Argument kept = std::exchange(argument, nullptr);
      fails(function(arguments...), PTLINK_BAD_INPUT, "is NULL");
      argument = kept;
    }
  };
  (try_without(arguments), ...);
}

TEST(CRules, EveryNullIsAnError) {
  const CRig rig;
  const CRig other;
  const Owned<ptlink_hmi> hmi = rig.hmi();
  const Owned<ptlink_client> client = other.client();
  const Owned<ptlink_change> change = next_of_kind(hmi.get(), PTLINK_CHANGE_LINK);
  int flag = 0;
  double number = 0;
  char text = 0;
  size_t count = 0;
  uint8_t bit = 0;
  uint16_t word = 0;
  int64_t numeral = 0;
  std::tuple<ptlink_hmi*, ptlink_client*, ptlink_sim*, ptlink_change*> made{};

  fails(ptlink_options_new(nullptr), PTLINK_BAD_INPUT, "the argument 'options' is NULL");
  refuses_null(ptlink_options_set, rig.options(), "baud", "9600");

  refuses_null(ptlink_hmi_new, rig.options(), &std::get<0>(made));
  refuses_null(ptlink_hmi_close, hmi.get());
  refuses_null(ptlink_hmi_set_number, hmi.get(), "level", 1);
  refuses_null(ptlink_hmi_set_text, hmi.get(), "batch", "");
  refuses_null(ptlink_hmi_get_number, hmi.get(), "level", &number);
  refuses_null(ptlink_hmi_get_text, hmi.get(), "batch", &text, 1);
  refuses_null(ptlink_hmi_held, hmi.get(), "jog", &flag);
  refuses_null(ptlink_hmi_online, hmi.get(), &flag);
  refuses_null(ptlink_hmi_stat_number, hmi.get(), "retries", &number);
  refuses_null(ptlink_hmi_stat_text, hmi.get(), "link", &text, 1);
  refuses_null(ptlink_hmi_set_screen, hmi.get(), 1);
  refuses_null(ptlink_hmi_get_screen, hmi.get(), &flag);
  refuses_null(ptlink_hmi_set_buzzer, hmi.get(), "off");
  refuses_null(ptlink_hmi_sync, hmi.get(), 0);
  refuses_null(ptlink_hmi_next_change, hmi.get(), 0, &std::get<3>(made));
  refuses_null(ptlink_hmi_tag_count, hmi.get(), &count);
  refuses_null(ptlink_hmi_tag_field, hmi.get(), 0, "name", &text, 1);

  refuses_null(ptlink_change_kind, change.get(), &flag);
  refuses_null(ptlink_change_name, change.get(), &text, 1);
  refuses_null(ptlink_change_cause, change.get(), &text, 1);
  refuses_null(ptlink_change_time, change.get(), &numeral);
  refuses_null(ptlink_change_origin, change.get(), &text, 1);
  refuses_null(ptlink_change_reason, change.get(), &text, 1);
  refuses_null(ptlink_change_input_count, change.get(), &count);
  refuses_null(ptlink_change_input, change.get(), 0, &text, 1);
  refuses_null(ptlink_change_number, change.get(), &number);
  refuses_null(ptlink_change_text, change.get(), &text, 1);
  refuses_null(ptlink_change_pressed, change.get(), "jog", &flag);

  refuses_null(ptlink_client_new, rig.options(), &std::get<1>(made));
  refuses_null(ptlink_client_close, client.get());
  refuses_null(ptlink_client_ping, client.get());
  refuses_null(ptlink_client_read_words, client.get(), 0, &word, 1);
  refuses_null(ptlink_client_write_words, client.get(), 0, &word, 1);
  refuses_null(ptlink_client_read_numerals, client.get(), 0, &numeral, 1);
  refuses_null(ptlink_client_write_numerals, client.get(), 0, &numeral, 1);
  refuses_null(ptlink_client_read_bits, client.get(), 0, &bit, 1);
  refuses_null(ptlink_client_write_bits, client.get(), 0, &bit, 1);
  refuses_null(ptlink_client_read_string, client.get(), 0, &text, 1);
  refuses_null(ptlink_client_write_string, client.get(), 0, "");

  refuses_null(ptlink_sim_new, rig.options(), &std::get<2>(made));
  refuses_null(ptlink_sim_port, rig.sim(), &text, 1);
  refuses_null(ptlink_sim_press, rig.sim(), "jog");
  refuses_null(ptlink_sim_release, rig.sim(), "jog");
  refuses_null(ptlink_sim_enter_number, rig.sim(), "target", 1);
  refuses_null(ptlink_sim_enter_text, rig.sim(), "batch", "");
  refuses_null(ptlink_sim_enter_screen, rig.sim(), 1);
  refuses_null(ptlink_sim_get_number, rig.sim(), "level", &number);
  refuses_null(ptlink_sim_get_text, rig.sim(), "batch", &text, 1);
  refuses_null(ptlink_sim_get_screen, rig.sim(), &flag);
  refuses_null(ptlink_sim_get_buzzer, rig.sim(), &text, 1);
  refuses_null(ptlink_sim_act, rig.sim(), "run");

  ptlink_options_free(nullptr);
  ptlink_hmi_free(nullptr);
  ptlink_change_free(nullptr);
  ptlink_client_free(nullptr);
  ptlink_sim_free(nullptr);
}

TEST(CRules, TextIsWholeOrAnError) {
  const CRig rig{{{"tag-text", "name,area,address,type,length\nnote,word,0,text,4\n"}}};
  ok(ptlink_sim_enter_text(rig.sim(), "note", "Öl"));
  std::string buffer = "#####";
  const auto get = [&](size_t size) {
    return ptlink_sim_get_text(rig.sim(), "note", buffer.data(), size);
  };
  fails(get(0), PTLINK_SHORT_BUFFER, "a buffer of 4 bytes, not 0");
  EXPECT_EQ(buffer, "#####");
  fails(get(3), PTLINK_SHORT_BUFFER, "a buffer of 4 bytes, not 3");
  EXPECT_EQ(buffer, std::string("\0####", 5));
  ok(get(4));
  EXPECT_EQ(buffer, std::string("Öl\0#", 5));

  const std::array<uint16_t, 2> with_nul{0x4100, 0x4243};
  ok(ptlink_client_write_words(rig.client().get(), 0, with_nul.data(), 2));
  fails(get(5), PTLINK_REFUSED, "holds a NUL");
}

TEST(CRules, AFailureClearsTheOutput) {
  int held = 1;
  EXPECT_EQ(ptlink_hmi_held(nullptr, "jog", &held), PTLINK_BAD_INPUT);
  EXPECT_EQ(held, 0);

  const Owned<ptlink_options> options{output_of<ptlink_options*>(ptlink_options_new),
                                      ptlink_options_free};
  auto* hmi = reinterpret_cast<ptlink_hmi*>(&held);
  fails(ptlink_hmi_new(options.get(), &hmi), PTLINK_BAD_INPUT, "no tags");
  EXPECT_EQ(hmi, nullptr);
  ok(ptlink_options_set(options.get(), "tag-text", "name,area,address\na,word,0\n"));
  fails(ptlink_hmi_new(options.get(), &hmi), PTLINK_BAD_INPUT, "no port");
}

TEST(CRules, EachThreadKeepsItsOwnMessage) {
  const CRig rig;
  fails(ptlink_options_set(rig.options(), "buad", "9600"), PTLINK_BAD_INPUT, "baud, format");
  std::thread{[&rig] {
    EXPECT_STREQ(ptlink_last_error(), "");
    fails(ptlink_options_set(rig.options(), "port", "sim"), PTLINK_BAD_INPUT, "ptlink_sim_new");
  }}.join();
  rig.set("baud", "19200");
  EXPECT_THAT(ptlink_last_error(), testing::EndsWith("not 'buad'"));
}

TEST(CRules, TheMessageOnATagFileIsWholeAndItsPathIsUtf8) {
  const TempDirectory directory;
  const std::filesystem::path file = directory.path() / u8"Behälter.csv";
  const std::u8string name = file.u8string();
  const std::string path{name.begin(), name.end()};
  const CRig rig;
  fails(ptlink_options_set(rig.options(), "tags", path.c_str()), PTLINK_BAD_INPUT, "cannot read");

  std::ofstream{file} << "name,area,address\na,word,0\nb,word,0\nc,string,9999\n";
  rig.set("tags", path);
  ptlink_hmi* hmi = nullptr;
  fails(ptlink_hmi_new(rig.options(), &hmi), PTLINK_BAD_INPUT, "Behälter.csv, line 3");
  EXPECT_THAT(ptlink_last_error(), testing::HasSubstr("Behälter.csv, line 4"));
}

TEST(CRules, TellsItsVersion) {
  EXPECT_STREQ(ptlink_version(), PTLINK_VERSION_TEXT);
}

}  // namespace
}  // namespace ptlink::test
