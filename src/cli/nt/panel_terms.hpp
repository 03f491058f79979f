#pragma once

// The panel's values, as users write and read them.

#include <string>
#include <string_view>
#include <vector>

#include <ptlink/panel/areas.hpp>

#include "cli/core/json.hpp"
#include "cli/core/values.hpp"
#include "hmi/option_names.hpp"

namespace ptlink::cli {

/// global, local1 and local2.
const Choices<Window>& window_choices();

/// "160,99".
WindowPosition parse_position(std::string_view text);

/// One status bit.
struct StatusFlag {
  std::string key;    ///< "battery_low".
  std::string label;  ///< "battery low".
  bool on = false;
};

/// Those that an NS tells too.
std::vector<StatusFlag> common_status_flags(const PanelStatus& status);
/// All of an NT's.
std::vector<StatusFlag> status_flags(const PanelStatus& status);

Json to_json(const std::vector<StatusFlag>& flags);
Json to_json(Window window, const WindowState& state);

}  // namespace ptlink::cli
