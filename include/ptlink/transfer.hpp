#pragma once

// Everything for backing up and restoring an NT20M or NT600M over Online Transfer. Link
// `ptlink::ptlink`. The simulated terminal is in <ptlink/transfer/sim.hpp>.

#include <ptlink/transfer/backup.hpp>
#include <ptlink/transfer/blocking_client.hpp>
#include <ptlink/transfer/client.hpp>
#include <ptlink/transfer/codec.hpp>
#include <ptlink/transfer/commands.hpp>
#include <ptlink/transfer/error.hpp>
#include <ptlink/transfer/events.hpp>
#include <ptlink/transfer/options.hpp>

// Programs may use values such as `Numeral` through this header, since release 1.0 let them.
#include <ptlink/protocol/commands.hpp>
#include <ptlink/protocol/events.hpp>
