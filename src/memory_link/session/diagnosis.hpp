#pragma once

// Turns what was seen on the line into an error that says what to check.

#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/model.hpp>
#include <ptlink/protocol/serial_settings.hpp>

#include "link/session/symptoms.hpp"

namespace ptlink::session {

/// Why a try on a memory link failed.
Error diagnose(const Symptoms& symptoms, const SerialSettings& serial);

/// The error when the terminal refuses the very fences.
Error wrong_dialect(TerminalError refusal, Model model);

/// The error of a ping that draws nothing while the fence behind it is answered.
Error not_in_run_mode();

/// Adds to `cause` that another host uses the terminal.
Error blame_another_host(const Error& cause);

/// The error of a command that must not run twice, and whose try ended with `cause`.
Error outcome_unknown(const Error& cause);

}  // namespace ptlink::session
