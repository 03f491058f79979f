#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include <ptlink/protocol/error.hpp>

namespace ptlink {

/// The error for something that a user wrote.
inline Error input_error(const std::string& message) {
  return {Errc::invalid_argument, message};
}

/// Calls `parse`, and puts "`place`: " before the message of any error, as an `input_error`.
template <typename Parse>
auto explain_as(std::string_view place, Parse parse) {
  try {
    return parse();
  } catch (const std::runtime_error& error) {
    throw input_error(std::string{place} + ": " + error.what());
  }
}

}  // namespace ptlink
