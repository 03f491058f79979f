#include "base/error_text.hpp"

#include <gtest/gtest.h>

#include <ptlink/protocol/error.hpp>

namespace ptlink::test {
namespace {

TEST(ErrorText, NamesANetworksErrorsOnEverySystem) {
  EXPECT_EQ(error_text(make_error_code(std::errc::connection_reset)), "Connection reset by peer");
  EXPECT_EQ(error_text(make_error_code(std::errc::address_in_use)), "Address already in use");
  EXPECT_EQ(error_text(make_error_code(std::errc::operation_canceled)), "Operation canceled");
}

TEST(ErrorText, LeavesOtherCodesTheirOwnWords) {
  EXPECT_EQ(error_text(make_error_code(std::errc::broken_pipe)), "Broken pipe");
  EXPECT_EQ(error_text(Errc::not_supported), "not supported by this model");
}

}  // namespace
}  // namespace ptlink::test
