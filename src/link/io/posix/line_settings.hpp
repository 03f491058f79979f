#pragma once

#include <string_view>

#include <termios.h>

#include <ptlink/protocol/serial_settings.hpp>

namespace ptlink::io {

/// A raw line in which every field is set, so that nothing of an earlier user's survives.
/// `settings` must have passed `check`.
termios make_termios(const SerialSettings& settings);

/// Sets the line in one call and reads it back. Throws `Error`, naming `port` and the setting, if
/// the driver did not take one.
void apply_line_settings(int descriptor, std::string_view port, const SerialSettings& settings);

}  // namespace ptlink::io
