#pragma once

#include <string>
#include <system_error>

namespace ptlink {

/// Like `code.message()`. The C library of MinGW has no words for the errors of a network or for a
/// cancellation, and calls them all "Unknown error"; they get those of Linux on every system.
std::string error_text(std::error_code code);

}  // namespace ptlink
