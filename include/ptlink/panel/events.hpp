#pragma once

// What `Panel::interpret` makes of a client's events. Each may gain fields at the end.

#include <cstdint>
#include <variant>

#include <ptlink/link/printing.hpp>
#include <ptlink/panel/areas.hpp>

namespace ptlink {

/// The terminal shows this screen now.
struct ScreenChanged {
  int screen = 0;

  bool operator==(const ScreenChanged&) const = default;
};

/// The terminal has this status now.
struct StatusChanged {
  PanelStatus status{};

  bool operator==(const StatusChanged&) const = default;
};

/// A window was opened, moved or closed.
struct WindowChanged {
  Window window = Window::global;
  WindowState state{};

  bool operator==(const WindowChanged&) const = default;
};

/// A touch switch turned its bit on or off. On is a press. Off is the release of a momentary
/// switch, but a press of other kinds.
struct SwitchChanged {
  int word = 0;
  int bit = 0;  ///< 0 to 15.
  bool on = false;

  bool operator==(const SwitchChanged&) const = default;
};

/// Stands in for a screen or window change whose number should be BCD and is not. The coding in
/// `SystemAreas` is probably wrong.
struct InvalidNumber {
  int word = 0;
  std::uint16_t value = 0;

  bool operator==(const InvalidNumber&) const = default;
};

/// May gain alternatives: give a visitor a catch-all case.
using PanelEvent =
    std::variant<ScreenChanged, StatusChanged, WindowChanged, SwitchChanged, InvalidNumber>;

namespace detail {

std::string text_of(Printing printing, const ScreenChanged& change);
std::string text_of(Printing printing, const StatusChanged& change);
std::string text_of(Printing printing, const WindowChanged& change);
std::string text_of(Printing printing, const SwitchChanged& change);
std::string text_of(Printing printing, const InvalidNumber& invalid);

}  // namespace detail
}  // namespace ptlink
