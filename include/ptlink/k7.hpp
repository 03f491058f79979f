#pragma once

// Everything for driving an IMO K7 or LS MASTER-K PLC over its dedicated protocol. Link
// `ptlink::k7`. The simulated PLC is apart, in <ptlink/k7/sim.hpp>.

#include <ptlink/k7/address.hpp>
#include <ptlink/k7/blocking_client.hpp>
#include <ptlink/k7/client.hpp>
#include <ptlink/k7/commands.hpp>
#include <ptlink/k7/error.hpp>
#include <ptlink/k7/events.hpp>
#include <ptlink/k7/options.hpp>
#include <ptlink/k7/status.hpp>
#include <ptlink/protocol/query.hpp>

// Programs may use values such as `Numeral` through this header, since release 1.0 let them.
#include <ptlink/protocol/commands.hpp>
#include <ptlink/protocol/events.hpp>
