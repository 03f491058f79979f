#include <gmock/gmock.h>

#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/serial_settings.hpp>
#include <ptlink/protocol/text.hpp>

#include "support/errors.hpp"

namespace ptlink {
namespace {

using namespace std::chrono_literals;
using namespace std::string_literals;
using test::error_from;
using testing::HasSubstr;

TEST(Text, ConvertsBothCodePages) {
  EXPECT_EQ(encode_text("Füll °", Charset::latin1), "F\xFCll \xB0");
  EXPECT_EQ(encode_text("Füll ░Ω", Charset::cp437), "F\x81ll \xB0\xEA");
  for (const Charset charset : {Charset::latin1, Charset::cp437}) {
    std::string all;
    for (int byte = 0; byte < 256; ++byte) {
      all += static_cast<char>(byte);
    }
    EXPECT_EQ(encode_text(decode_text(all, charset), charset), all);
  }
}

TEST(Text, NamesTheCharacterThatItCannotConvert) {
  const Error error = error_from([] { encode_text("5 €", Charset::latin1); });
  EXPECT_EQ(error.code(), Errc::text_not_in_charset);
  EXPECT_THAT(error.what(), HasSubstr("character 3 of the text, U+20AC"));

  for (const char* text : {"\xFC", "\x80", "\xC3", "\xC3(", "\xC0\x8D", "\xED\xA0\x80",
                           "\xF4\x90\x80\x80", "\xF8\x88\x80\x80\x80"}) {
    std::error_code code;
    encode_text(text, Charset::latin1, code);
    EXPECT_EQ(code, Errc::text_not_utf8) << escape_bytes(text);
  }
}

TEST(Text, TrimsAndEscapes) {
  EXPECT_EQ(trim_padding(" a b \0 "s), " a b");
  EXPECT_EQ(escape_bytes("\x1BRS\\\0\x9B\r"s), R"(\eRS\\\x00\x9B\r)");
}

TEST(SerialSettings, CountsEveryBitOfACharacter) {
  const SerialSettings slow{.baud = 1200, .data_bits = 7, .parity = Parity::even, .stop_bits = 2};
  EXPECT_EQ(wire_time(slow, 261), 2392500us);
  EXPECT_EQ(wire_time({}, 960), 1s);
  EXPECT_EQ(to_string(slow), "1200 7E2, no flow control");
}

TEST(SerialSettings, ListsTheValidChoices) {
  for (const int baud : {0, 14400}) {
    EXPECT_THAT(error_from([&] { check(SerialSettings{.baud = baud}); }).what(),
                HasSubstr("1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200"));
  }
  EXPECT_EQ(error_from([] { check(SerialSettings{.data_bits = 6}); }).code(),
            Errc::invalid_argument);
}

TEST(ErrorCodes, HaveExactlyOneKind) {
  const std::vector<std::pair<std::error_code, ErrorKind>> cases{
      {Errc::text_not_7_bit, ErrorKind::bad_input},
      {Errc::port_in_use, ErrorKind::no_link},
      {Errc::closed, ErrorKind::no_link},
      {std::make_error_code(std::errc::permission_denied), ErrorKind::no_link},
      {Errc::outcome_unknown, ErrorKind::outcome_unknown},
      {Errc::verify_failed, ErrorKind::refused},
      {TerminalError::out_of_range, ErrorKind::refused}};
  for (const auto& [code, expected] : cases) {
    for (const ErrorKind kind : {ErrorKind::refused, ErrorKind::bad_input, ErrorKind::no_link,
                                 ErrorKind::outcome_unknown}) {
      EXPECT_EQ(code == kind, kind == expected) << code.message();
      EXPECT_FALSE(std::error_code{} == kind);
    }
  }
}

TEST(ErrorCodes, CompareWithTheStandardOnes) {
  EXPECT_TRUE(std::error_code{Errc::no_answer} == std::errc::timed_out);
  EXPECT_TRUE(std::error_code{Errc::closed} == std::errc::operation_canceled);
}

TEST(ErrorCodes, PassOnUnknownTerminalCodes) {
  const std::error_code zero = TerminalError{0};
  EXPECT_TRUE(zero);
  EXPECT_THAT(zero.message(), HasSubstr("ER 00"));
  EXPECT_THAT(std::error_code{TerminalError{42}}.message(), HasSubstr("ER 42"));
}

}  // namespace
}  // namespace ptlink
