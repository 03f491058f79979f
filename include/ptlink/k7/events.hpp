#pragma once

#include <variant>

#include <ptlink/link/events.hpp>

namespace ptlink::k7 {

/// What a K7 client reports unasked; a PLC sends nothing by itself. The link is down when the port
/// is lost, the heartbeat fails, or every station in use is silent. May gain alternatives: give a
/// visitor a catch-all case.
using Event = std::variant<LinkEvent>;

}  // namespace ptlink::k7
