#pragma once

// Turns what was seen on the line into an error that says what to check.

#include <optional>
#include <string_view>

#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/serial_settings.hpp>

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
Error with_advice(std::error_code code, std::string_view advice);

/// Why a try on a memory link failed.
Error diagnose(const Symptoms& symptoms, const SerialSettings& serial);

/// The error of a ping that draws nothing while the fence behind it is answered.
Error not_in_run_mode();

/// Adds to `cause` that another host uses the terminal.
Error blame_another_host(const Error& cause);

/// The error of a command that must not run twice, and whose try ended with `cause`.
Error outcome_unknown(const Error& cause);

}  // namespace ptlink::session
