#pragma once

#include <string>

#include <gtest/gtest.h>

#include <ptlink/protocol.hpp>

namespace ptlink::wire {

inline void expect_request(const std::string& frame, const Request& request, const Form& form = {},
                           const Dialect& dialect = {}) {
  SCOPED_TRACE(escape_bytes(frame));
  std::error_code error;
  EXPECT_EQ(encode_request(request, dialect, form).bytes(), frame);
  EXPECT_TRUE(decode_request(frame, dialect, error) == request) << error.message();
}

inline void expect_message(const std::string& frame, const Message& message,
                           const Dialect& dialect = {}) {
  SCOPED_TRACE(escape_bytes(frame));
  std::error_code error;
  EXPECT_EQ(encode_message(message, dialect).bytes(), frame);
  EXPECT_TRUE(decode_message(frame, dialect, error) == message) << error.message();
}

inline std::error_code request_error(const std::string& frame, const Dialect& dialect = {}) {
  std::error_code error;
  decode_request(frame, dialect, error);
  return error;
}

inline std::error_code message_error(const std::string& frame, const Dialect& dialect = {}) {
  std::error_code error;
  decode_message(frame, dialect, error);
  return error;
}

}  // namespace ptlink::wire
