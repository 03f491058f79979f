#include "base/text_file.hpp"

#include <gmock/gmock.h>

#include <ptlink/protocol/error.hpp>

#include "base/strings.hpp"

namespace ptlink {
namespace {

using namespace std::string_view_literals;

auto rejects_with(const std::string& text) {
  return testing::ThrowsMessage<Error>(testing::HasSubstr(text));
}

TEST(TextFiles, ComeOutAsUtf8WhateverTheyWere) {
  for (const std::string_view bytes : {
           "a,bc€\n"sv,
           "\xEF\xBB\xBF"
           "a,bc€\r\n"sv,
           "a,bc€\r\r\n\x1A"sv,
           "a,bc\x80\r"sv,
           "\xFF\xFE"
           "a\0,\0b\0c\0\xAC\x20\n\0"sv,
           "\xFE\xFF\0a\0,\0b\0c\x20\xAC\0\n"sv,
           "a\0,\0b\0c\0\xAC\x20\n\0"sv,
           "\0a\0,\0b\0c\x20\xAC\0\n"sv,
           "\xFF\xFE\0\0"
           "a\0\0\0,\0\0\0b\0\0\0c\0\0\0\xAC\x20\0\0\n\0\0\0"sv,
       }) {
    EXPECT_EQ(decode_text_file(bytes).text, "a,bc€\n") << printable(bytes);
  }
  EXPECT_EQ(decode_text_file("\xFF\xFE\x3D\xD8\x00\xDE"sv).text, "😀");
  EXPECT_TRUE(decode_text_file("F\xFCll").assumed_windows_1252);
  EXPECT_FALSE(decode_text_file("Füll").assumed_windows_1252);
}

TEST(TextFiles, ThatAreDamagedOrMixedAreRefused) {
  EXPECT_THAT([] { decode_text_file("ü\n\xFC\n"); },
              rejects_with("line 2 has bytes that are not UTF-8, though line 1 has"));
  EXPECT_THAT([] { decode_text_file("ü \xFC"); },
              rejects_with("line 1 mixes UTF-8 with a byte that is not"));
  EXPECT_THAT([] { decode_text_file("\n\xCF\xF0\xE8\xE2"); },
              rejects_with("line 2 looks like neither"));
  EXPECT_THAT([] { decode_text_file("\xFF\xFEx\0y"sv); }, rejects_with("UTF-16 text is damaged"));
  EXPECT_THAT([] { decode_text_file("\xFF\xFE\x3D\xD8x\0"sv); },
              rejects_with("UTF-16 text is damaged"));
  EXPECT_THAT([] { decode_text_file("PK\x03\x04\x14\0\0"sv); }, rejects_with("not a text file"));
}

TEST(TextFiles, InAnMsDosCodePageAreNamed) {
  for (const char* text : {"x\nF\x81llstand", "x\nZ\x84hler", "x\n20 \370C", "x\nse\xA4or"}) {
    EXPECT_THAT([&] { decode_text_file(text); }, rejects_with("line 2 looks like an MS-DOS"));
  }
  EXPECT_EQ(decode_text_file("\x84on\x94 \xA3"
                             "5")
                .text,
            "„on” £5");
}

TEST(TextFiles, WithAStrayByteSayWhyUtf8WasExpected) {
  EXPECT_THAT([] { decode_text_file("\xEF\xBB\xBFx\xFC"); },
              rejects_with("line 1 has bytes that are not UTF-8, though the file is marked"));
}

}  // namespace
}  // namespace ptlink
