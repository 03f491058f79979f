#include "c/rig.hpp"

namespace ptlink::test {
namespace {

using testing::ElementsAre;

TEST(CClient, ReadsAndWritesEachArea) {
  const CRig rig;
  const Owned<ptlink_client> client = rig.client();
  ok(ptlink_client_ping(client.get()));

  std::array<uint16_t, 2> words{237, 0x8000};
  ok(ptlink_client_write_words(client.get(), 1, words.data(), 2));
  EXPECT_EQ(rig.shown("level"), 23.7);
  ok(ptlink_client_read_words(client.get(), 2, words.data(), 2));
  EXPECT_THAT(words, ElementsAre(0x8000, 0));

  std::array<uint8_t, 3> bits{1, 0, 1};
  ok(ptlink_client_write_bits(client.get(), 5, bits.data(), 3));
  ok(ptlink_client_read_bits(client.get(), 6, bits.data(), 3));
  EXPECT_THAT(bits, ElementsAre(0, 1, 0));

  ok(ptlink_client_write_string(client.get(), 0, "Füllung"));
  EXPECT_EQ(text_from(ptlink_sim_get_text, rig.sim(), "batch"), "Füllung");
  EXPECT_EQ(text_from(ptlink_client_read_string, client.get(), 0), "Füllung");

  ok(ptlink_client_close(client.get()));
  EXPECT_EQ(ptlink_client_ping(client.get()), PTLINK_CLOSED);
}

TEST(CClient, CodesNumeralsAsTheOptionSays) {
  const CRig rig{{{"numerals", "raw"}}};
  const auto coded = [&rig](const char* numerals, int64_t number) {
    rig.set("numerals", numerals);
    const Owned<ptlink_client> client = rig.client();
    ok(ptlink_client_write_numerals(client.get(), 1, &number, 1));
    int64_t back = 0;
    ok(ptlink_client_read_numerals(client.get(), 1, &back, 1));
    EXPECT_EQ(back, number);
    return rig.shown("total");
  };
  EXPECT_EQ(coded("binary", -2), 0xFFFFFFFE);
  EXPECT_EQ(coded("bcd", -12), 0xF0000012);
  EXPECT_EQ(coded("raw", 0xABCDEF01), 0xABCDEF01);

  std::array<int64_t, 2> numerals{-1, -1};
  fails(ptlink_client_write_numerals(rig.client().get(), 0, numerals.data(), 2), PTLINK_BAD_INPUT,
        "from 0 to 4294967295, not -1");
  rig.set("numerals", "bcd");
  fails(ptlink_client_read_numerals(rig.client().get(), 0, numerals.data(), 2), PTLINK_REFUSED,
        "BCD");
  EXPECT_THAT(numerals, ElementsAre(-1, -1));
}

TEST(CClient, RefusesBadRangesAndValues) {
  const CRig rig{{{"length", "4"}}};
  const Owned<ptlink_client> client = rig.client();
  uint16_t word = 0;
  const uint8_t bit = 2;
  fails(ptlink_client_write_words(client.get(), 0, &word, SIZE_MAX), PTLINK_BAD_INPUT, "count");
  fails(ptlink_client_read_words(client.get(), 0, &word, 0), PTLINK_BAD_INPUT, "not 0");
  fails(ptlink_client_read_words(client.get(), -1, &word, 1), PTLINK_BAD_INPUT, "-1");
  EXPECT_EQ(ptlink_client_read_words(client.get(), INT32_MAX, &word, 1), PTLINK_BAD_INPUT);
  fails(ptlink_client_write_bits(client.get(), 0, &bit, 1), PTLINK_BAD_INPUT, "0 or 1, not 2");
  fails(ptlink_client_write_string(client.get(), 0, "fifth"), PTLINK_BAD_INPUT, "4");
}

TEST(CClient, SaysWhyThereIsNoLink) {
  const CRig rig{{{"timeout", "1"}, {"retries", "0"}}};
  ok(ptlink_sim_act(rig.sim(), "menu"));
  fails(ptlink_client_ping(rig.client().get()), PTLINK_NO_LINK, "RUN");

  rig.set("port", "/ptlink-no-such-port");
  ptlink_client* client = nullptr;
  fails(ptlink_client_new(rig.options(), &client), PTLINK_NO_LINK, "ptlink-no-such-port");
}

}  // namespace
}  // namespace ptlink::test
