#pragma once

#include <variant>

#include <ptlink/link/events.hpp>

namespace ptlink::transfer {

/// What a client reports unasked: that the port was lost, or is open again. Frames that the
/// terminal sends in RUN are skipped. May gain alternatives.
using Event = std::variant<LinkEvent>;

}  // namespace ptlink::transfer
