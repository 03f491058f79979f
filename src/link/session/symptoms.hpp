#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <ptlink/protocol/error.hpp>

namespace ptlink::session {

/// What came back during one try.
struct Symptoms {
  bool sound_frame = false;
  bool damage = false;  ///< Or a sound reply that answers nothing.
  bool echo = false;
  bool follows_write = false;  ///< The request was the first after an acknowledgement.
  std::optional<TerminalError> refusal{};
};

/// The message of `code`, and what to check.
inline Error with_advice(std::error_code code, std::string_view advice) {
  return Error{code, code.message().append("; check ").append(advice)};
}

}  // namespace ptlink::session
